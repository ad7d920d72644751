const NOTE_SECONDS = 0.22;
const NOTES_HZ = { down: [660, 440, 330], up: [440, 660] };

export type Tune = keyof typeof NOTES_HZ;

/** One for the life of the page, because Safari starts one only during a click. */
let context: AudioContext | undefined;

/** Call from a click. Other browsers are content with any earlier one. */
export function unlockChime(): AudioContext {
    context ??= new AudioContext();
    if (context.state !== "running") context.resume().catch(() => undefined);
    return context;
}

export function canChime(): boolean {
    return context?.state === "running";
}

export function chime(tune: Tune): void {
    const audio = unlockChime();
    const notesHz = NOTES_HZ[tune];
    notesHz.forEach((frequency, index) => {
        const start = audio.currentTime + index * NOTE_SECONDS;
        const tone = new OscillatorNode(audio, { frequency });
        const volume = new GainNode(audio, { gain: 0 });
        // Ramps, because a tone that starts or stops at full volume clicks.
        volume.gain.setValueAtTime(0, start);
        volume.gain.linearRampToValueAtTime(0.25, start + 0.02);
        volume.gain.linearRampToValueAtTime(0, start + NOTE_SECONDS);
        tone.connect(volume).connect(audio.destination);
        tone.onended = (): void => volume.disconnect();
        tone.start(start);
        tone.stop(start + NOTE_SECONDS);
    });
}
