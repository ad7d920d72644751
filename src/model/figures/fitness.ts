// Whether a line is good enough for what people do with it. docs/connection.md lists these limits.

export interface LineFigures {
    readonly latencyMs: number | null;
    readonly jitterMs: number | null;
    readonly lossPercent: number | null;
    /** Of the measured time, with the line or DNS down, or the line impaired. */
    readonly troublePercent: number | null;
}

type Figure = keyof LineFigures;
type Limits = Record<Figure, readonly [good: number, fair: number]>;

const LIMITS = {
    calls: {
        troublePercent: [0.5, 3],
        lossPercent: [1, 3],
        jitterMs: [30, 50],
        latencyMs: [150, 300],
    },
    games: {
        troublePercent: [0.5, 3],
        lossPercent: [1, 2],
        jitterMs: [15, 30],
        latencyMs: [60, 120],
    },
    streaming: {
        troublePercent: [1, 5],
        lossPercent: [2, 5],
        jitterMs: [100, 200],
        latencyMs: [300, 700],
    },
} as const satisfies Record<string, Limits>;

const GRADES = ["good", "fair", "poor"] as const;

export interface Fitness {
    readonly use: keyof typeof LIMITS;
    readonly grade: (typeof GRADES)[number];
    /** The figure that keeps it from being good. */
    readonly heldBackBy: Figure | null;
}

/** The worst figure decides. One that is unknown does not count. */
export function fitnessOf(figures: LineFigures): Fitness[] {
    if (figures.latencyMs === null && !figures.troublePercent) return [];
    return (Object.keys(LIMITS) as Fitness["use"][]).map((use) => {
        const limits: Limits = LIMITS[use];
        const names = Object.keys(limits) as Figure[];
        const ranks = names.map(
            (name) =>
                limits[name].filter((limit) => (figures[name] ?? 0) > limit)
                    .length,
        );
        const worst = Math.max(...ranks);
        return {
            use,
            grade: GRADES[worst] ?? "poor",
            heldBackBy:
                worst > 0 ? (names[ranks.indexOf(worst)] ?? null) : null,
        };
    });
}
