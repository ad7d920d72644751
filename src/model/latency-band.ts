export const BANDS = ["green", "lime", "yellow", "orange", "red"] as const;
export type Band = (typeof BANDS)[number];

export function bandOf(latencyMs: number): Band {
    if (latencyMs < 50) return "green";
    if (latencyMs < 100) return "lime";
    if (latencyMs < 200) return "yellow";
    return latencyMs < 500 ? "orange" : "red";
}
