/** The server has turned the test down, as when it limits requests. To ask again soon would be rude. */
export class Refusal extends Error {}
