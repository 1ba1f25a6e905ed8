package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;

/** The chunks of a named device that is not the bed's, held until it is clear why it sends. */
final class OtherDevice {

  /** A device that was refused replaces the bed's own when it has sent this much with no other. */
  private static final long REPLACES_AFTER_MICROS = 60 * Packets.SECOND;

  private static final long NEVER = Long.MIN_VALUE;

  final String name;
  final List<Chunk> held;
  private boolean refused;

  /** The stamp of its first chunk since the bed's own device last sent. */
  private long aloneFromMicros = NEVER;

  /** What the bed's own device has sent since this one began. */
  private long ownMicros;

  OtherDevice(String name, boolean refused) {
    this.name = name;
    this.refused = refused;
    held = new ArrayList<>();
  }

  OtherDevice(StateReader in) {
    name = in.readString();
    held = Packets.readAll(in);
    refused = in.readBoolean();
    aloneFromMicros = in.readLong();
    ownMicros = in.readLong();
  }

  void save(StateWriter out) {
    Packets.writeAll(held, out.writeString(name));
    out.writeBoolean(refused).writeLong(aloneFromMicros).writeLong(ownMicros);
  }

  /**
   * Holds a chunk, and says whether this device has now been alone for long enough to take over.
   */
  boolean add(Chunk chunk) {
    held.add(chunk);
    aloneFromMicros = aloneFromMicros == NEVER ? chunk.startMicros() : aloneFromMicros;
    long neededMicros = refused ? REPLACES_AFTER_MICROS : WaitingChunks.PATIENCE_MICROS;
    return Math.abs(chunk.startMicros() - aloneFromMicros) >= neededMicros;
  }

  /** The bed's own device has sent too. When both have for 5 s, it is no change of monitors. */
  void ownDeviceSent(Chunk chunk) {
    aloneFromMicros = NEVER;
    ownMicros += Packets.micros(chunk);
    refused |= ownMicros >= WaitingChunks.PATIENCE_MICROS;
  }

  boolean isRefused() {
    return refused || held.size() > WaitingChunks.MAX_CHUNKS;
  }
}
