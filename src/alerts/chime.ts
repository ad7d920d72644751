const NOTE_SECONDS = 0.22;
const NOTES_HZ = { down: [660, 440, 330], up: [440, 660] };

export type Tune = keyof typeof NOTES_HZ;

/** Browsers play sound only in a page that was clicked or typed in. */
export function canChime(): boolean {
    return navigator.userActivation?.hasBeenActive ?? true;
}

export function chime(tune: Tune): void {
    const audio = new AudioContext();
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
        tone.start(start);
        tone.stop(start + NOTE_SECONDS);
    });
    // An open context keeps the audio device awake.
    setTimeout(
        () => void audio.close(),
        (notesHz.length * NOTE_SECONDS + 1) * 1000,
    );
}
