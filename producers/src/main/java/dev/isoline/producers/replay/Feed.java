package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;

/**
 * A signal for one bed.
 *
 * @param signal chunks of any length, timed from 0
 * @param originMicros the device time that the signal's start is given
 * @param preloadMicros how much of the signal is sent at once, as history, before pacing begins
 */
public record Feed(String bed, Iterable<Chunk> signal, long originMicros, long preloadMicros) {}
