package dev.isoline.topology.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.schemas.avro.LeadSignal;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A chunk that was processed after a snapshot. The samples are stored packed as they came, but in a
 * format that needs no registry to be read again.
 */
public record JournalEntry(long snapshot, Message.Samples samples) {

  private static final int FORMAT = 2;
  private static final int HEAD_BYTES = 3 * Integer.BYTES + 2 * Long.BYTES + Double.BYTES;
  private static final int LEAD_HEAD_BYTES = 2 * Integer.BYTES + Double.BYTES;

  static byte[] toBytes(long snapshot, SampleChunk samples) {
    List<LeadSignal> leads = samples.getLeads();
    byte[][] names = new byte[leads.size()][];
    byte[] device = samples.getDevice().getBytes(UTF_8);
    int size = HEAD_BYTES + Integer.BYTES + device.length + 1;
    for (int lead = 0; lead < names.length; lead++) {
      names[lead] = leads.get(lead).getName().getBytes(UTF_8);
      size += LEAD_HEAD_BYTES + names[lead].length + leads.get(lead).getSamples().remaining();
    }
    ByteBuffer out = ByteBuffer.allocate(size).putInt(FORMAT).putLong(snapshot);
    out.putLong(samples.getStartMicros()).putDouble(samples.getRateHz());
    out.putInt(samples.getBytesPerSample()).putInt(names.length);
    for (int lead = 0; lead < names.length; lead++) {
      LeadSignal signal = leads.get(lead);
      out.putInt(names[lead].length).put(names[lead]).putDouble(signal.getMicrovoltsPerCount());
      out.putInt(signal.getSamples().remaining()).put(signal.getSamples().duplicate());
    }
    return out.putInt(device.length)
        .put(device)
        .put((byte) (samples.getAssigned() ? 1 : 0))
        .array();
  }

  public static JournalEntry of(byte[] bytes) {
    int format = new StateReader(bytes).readVersion("a journal entry", FORMAT);
    ByteBuffer in = ByteBuffer.wrap(bytes).position(Integer.BYTES);
    long snapshot = in.getLong();
    long startMicros = in.getLong();
    double rateHz = in.getDouble();
    int width = in.getInt();
    List<LeadSignal> leads = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      leads.add(new LeadSignal(UTF_8.decode(part(in)).toString(), in.getDouble(), part(in)));
    }
    String device = format == 1 ? "" : UTF_8.decode(part(in)).toString();
    boolean assigned = format > 1 && in.get() != 0;
    var samples =
        new SampleChunk(startMicros, rateHz, leads, width, false, false, device, assigned);
    return new JournalEntry(snapshot, Chunks.samples(samples));
  }

  private static ByteBuffer part(ByteBuffer in) {
    int length = in.getInt();
    ByteBuffer part = in.slice(in.position(), length);
    in.position(in.position() + length);
    return part;
  }
}
