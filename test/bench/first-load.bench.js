// The browser test prints the figure.
import "../e2e/first-load.test.js";
