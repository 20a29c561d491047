// The two alert sounds. A browser keeps a page silent until someone has touched it.

/** Pitches in Hz, with 0 for a rest. The alarm has the five-pulse burst of a monitor's. */
const ALARM = [988, 988, 988, 0, 1319, 1319];
const CHIME = [659, 880];

const PULSE_SECONDS = 0.2;

/** @type {AudioContext | undefined} */
let context;

function audio() {
  context ??= new AudioContext();
  return context;
}

export const isSoundBlocked = () => audio().state !== "running";

/** Works only within a tap or a key press. */
export const unblockSound = () => audio().resume();

/**
 * Tells whether it could be played.
 * @param {boolean} insistent
 */
export function play(insistent) {
  if (isSoundBlocked()) return false;
  const out = audio();
  (insistent ? ALARM : CHIME).forEach((frequency, index) => {
    if (!frequency) return;
    const start = out.currentTime + index * PULSE_SECONDS;
    const tone = new OscillatorNode(out, { frequency, type: insistent ? "square" : "sine" });
    const volume = new GainNode(out);
    volume.gain.setValueAtTime(0.4, start);
    volume.gain.exponentialRampToValueAtTime(0.01, start + PULSE_SECONDS);
    tone.connect(volume).connect(out.destination);
    tone.start(start);
    tone.stop(start + PULSE_SECONDS);
  });
  return true;
}
