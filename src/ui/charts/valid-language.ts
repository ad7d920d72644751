// Under the C locale, WebKitGTK gives "C" as its language. uPlot hands that to Intl
// as it loads, and Intl throws. So import this before uPlot.
try {
    Intl.getCanonicalLocales(navigator.language);
} catch {
    const value = new Intl.NumberFormat().resolvedOptions().locale;
    Object.defineProperty(navigator, "language", { value });
}
