package dev.isoline.records.internal.holter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The ISHNE Holter format (Badilini, 1998). The fields that name the patient are never read. */
public final class Ishne {
  private static final int HEADER_BYTES = 522;
  private static final int MAX_LEADS = 12;

  // Where the header's fields are.
  private static final int SAMPLE_COUNT = 14;
  private static final int SAMPLES_OFFSET = 22;
  private static final int LEAD_COUNT = 156;
  private static final int LEAD_CODES = 158;
  private static final int NANOVOLTS = 206;
  private static final int RATE = 272;

  /** By code, from 2. */
  private static final List<String> NAMES =
      List.of("VX VY VZ I II III aVR aVL aVF V1 V2 V3 V4 V5 V6 ES AS AI".split(" "));

  private Ishne() {}

  public static boolean startsWith(byte[] head) {
    return new String(head, ISO_8859_1).startsWith("ISHNE1.0");
  }

  public static Source open(Path file, Notes notes) {
    ByteBuffer header =
        ByteBuffer.wrap(FileBytes.at(file, 0, HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    if (header.limit() < HEADER_BYTES) {
      throw new BadInputException(file, "is cut short within its header");
    }
    int leads = header.getShort(LEAD_COUNT);
    int offset = header.getInt(SAMPLES_OFFSET);
    if (leads < 1 || leads > MAX_LEADS || offset < HEADER_BYTES) {
      throw new BadInputException(
          file,
          "is damaged: its header states no number of leads from 1 to 12, or no start of the samples");
    }
    long held = (FileBytes.size(file) - offset) / 2 / leads;
    long stated = Integer.toUnsignedLong(header.getInt(SAMPLE_COUNT));
    // Some writers count the samples of one lead, and others those of all leads.
    if (held <= 0 || (stated > held && stated / leads != held)) {
      throw new BadInputException(
          file,
          "is cut short: it holds " + Math.max(0, held) + " samples a lead, and states " + stated);
    }
    if (stated > 0 && stated < held) {
      notes.add(
          "warning: it states "
              + stated
              + " samples a lead; reading the "
              + held
              + " that it holds");
    }
    List<Multiplexed.Run> runs =
        IntStream.range(0, leads).mapToObj(lead -> run(header, lead)).toList();
    return new Multiplexed(
        file, ByteOrder.LITTLE_ENDIAN, runs, List.of(new Multiplexed.Frame(offset, held, 0)));
  }

  private static Multiplexed.Run run(ByteBuffer header, int lead) {
    int code = header.getShort(LEAD_CODES + 2 * lead) - 2;
    int nanovolts = header.getShort(NANOVOLTS + 2 * lead);
    String name = code >= 0 && code < NAMES.size() ? NAMES.get(code) : "ECG " + (lead + 1);
    var channel =
        new Channel(name, header.getShort(RATE), "uV", nanovolts > 0 ? "" : "has no scale");
    return new Multiplexed.Run(
        channel, SampleType.INT16, 1, nanovolts / 1000.0, 0, Short.MIN_VALUE);
  }
}
