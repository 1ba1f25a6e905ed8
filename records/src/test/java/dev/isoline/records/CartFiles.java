package dev.isoline.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.records.files.Signal;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;

/** Writes leads I, II and V1 at 500 Hz in each cart format, with a patient's name in it. */
final class CartFiles {
  static final List<String> LEADS = List.of("I", "II", "V1");
  static final int MICROVOLTS_PER_COUNT = 5;
  static final String PATIENT = "Erika Muster";

  private static final int UNDEFINED = -1;

  private final int[][] counts;
  private final int length;

  CartFiles(Signal signal) {
    length = signal.length();
    counts =
        Stream.of(signal.microvolts())
            .map(
                lead ->
                    DoubleStream.of(lead)
                        .mapToInt(v -> (int) Math.round(v / MICROVOLTS_PER_COUNT))
                        .toArray())
            .toArray(int[][]::new);
  }

  /** So many seconds of simulated signal, in whole counts. */
  static Signal signal(double seconds) {
    return Fixtures.rounded(
        Signal.of(new Simulator(7, 500, LEADS).nextSeconds(seconds)), MICROVOLTS_PER_COUNT);
  }

  /** Every form by name. Each states a QT of 400 ms. */
  Map<String, byte[]> all() {
    Map<String, byte[]> forms = new LinkedHashMap<>();
    forms.put("muse", muse().getBytes(ISO_8859_1));
    forms.put("muse saved as UTF-16", muse().getBytes(StandardCharsets.UTF_16));
    forms.put(
        "sierra 1.04.01 with XLI",
        sierra("compression='XLI' dataencoding='Base64'", base64(xli())).getBytes(UTF_16LE));
    forms.put(
        "sierra in Base64",
        sierra("dataencoding='Base64'", base64(shorts(byLead()))).getBytes(UTF_8));
    forms.put(
        "sierra in plain numbers",
        sierra("compressflag='False' dataencoding='Plain'", digits(byLead())).getBytes(UTF_8));
    forms.put("aecg", aecg(length).getBytes(UTF_8));
    forms.put("aecg in two groups", aecg(length / 2).getBytes(UTF_8));
    forms.put("dicom implicit", dicom("1.2.840.10008.1.2", false, ByteOrder.LITTLE_ENDIAN));
    forms.put("dicom explicit", dicom("1.2.840.10008.1.2.1", true, ByteOrder.LITTLE_ENDIAN));
    forms.put("dicom big-endian", dicom("1.2.840.10008.1.2.2", true, ByteOrder.BIG_ENDIAN));
    forms.put("dicom deflated", dicom("1.2.840.10008.1.2.1.99", true, ByteOrder.LITTLE_ENDIAN));
    forms.put("scp uncompressed", new ScpFile(counts).toBytes());
    forms.put("scp default table", new ScpFile(counts).defaultTable().differences(2).toBytes());
    forms.put("scp own tables", new ScpFile(counts).ownTables().differences(1).toBytes());
    forms.put(
        "scp reference beat",
        new ScpFile(counts).defaultTable().differences(1).subtractingABeat().toBytes());
    return forms;
  }

  byte[] bimodalScp() {
    return new ScpFile(counts)
        .defaultTable()
        .differences(1)
        .subtractingABeat()
        .thinnedBy(2)
        .toBytes();
  }

  String muse() {
    return """
        <?xml version="1.0" encoding="ISO-8859-1"?>
        <!DOCTYPE RestingECG [ <!ELEMENT RestingECG ANY> <!-- <Comment> --> ]>
        <RestingECG><PatientLastName>%s</PatientLastName>
        <RestingECGMeasurements><PRInterval/><QTInterval>400</QTInterval></RestingECGMeasurements>
        <Waveform><WaveformType>Median</WaveformType></Waveform>
        <Waveform><WaveformType>Rhythm</WaveformType><SampleBase>50</SampleBase>
        <SampleExponent>1</SampleExponent>%s</Waveform></RestingECG>"""
        .formatted(
            PATIENT,
            eachLead(
                lead ->
                    """
            <LeadData><LeadID>%s</LeadID><LeadSampleCountTotal>%s</LeadSampleCountTotal>
            <LeadAmplitudeUnitsPerBit>5,00</LeadAmplitudeUnitsPerBit>
            <WaveFormData>%s</WaveFormData></LeadData>"""
                        .formatted(LEADS.get(lead), length, base64(shorts(counts[lead])))));
  }

  String sierra(String encoding, String samples) {
    return """
        <restingecgdata xmlns="http://www3.medical.philips.com"><lastname>%s</lastname>
        <interpretation><globalmeasurements><qtint>400</qtint></globalmeasurements></interpretation>
        <parsedwaveforms %s leadlabels="I II V1" durationperchannel="%s" samplespersecond="500"
         resolution="5">%s</parsedwaveforms></restingecgdata>"""
        .formatted(PATIENT, encoding, 2 * length, samples);
  }

  private String aecg(int groupLength) {
    var sets = new StringBuilder();
    for (int start = 0; start < length; start += groupLength) {
      int from = start;
      sets.append(
          """
          <component><sequenceSet><component><sequence><code code="TIME_RELATIVE"/><value>
          <head value="%s" unit="ms"/><increment value="0.002" unit="s"/></value></sequence></component>
          %s</sequenceSet></component>"""
              .formatted(
                  2 * from,
                  eachLead(
                      lead ->
                          """
              <component><sequence><code code="MDC_ECG_LEAD_%s"/><value><scale value="0.005" unit="mV"/>
              <digits>%s</digits></value></sequence></component>"""
                              .formatted(
                                  LEADS.get(lead),
                                  digits(
                                      Arrays.copyOfRange(
                                          counts[lead],
                                          from,
                                          Math.min(length, from + groupLength)))))));
    }
    return """
        <AnnotatedECG xmlns="urn:hl7-org:v3"><name>%s</name><component><series><code code="RHYTHM"/>%s
        <subjectOf><annotation><code code="MDC_ECG_TIME_PD_QT"/><value value="0.4" unit="s"/></annotation>
        </subjectOf></series></component></AnnotatedECG>"""
        .formatted(PATIENT, sets);
  }

  private byte[] xli() {
    var out = new ByteArrayOutputStream();
    for (int[] lead : counts) {
      IntUnaryOperator difference = i -> i < length ? 2 * lead[i - 1] - lead[i - 2] - lead[i] : 0;
      char[] bytes = new char[2 * length];
      for (int i = 0; i < length; i++) {
        int stored = i < 2 ? lead[i] : difference.applyAsInt(i + 1) + 64;
        bytes[i] = (char) ((stored >> 8) & 0xFF);
        bytes[length + i] = (char) (stored & 0xFF);
      }
      byte[] packed = lzw(new String(bytes));
      out.writeBytes(join(shorts(packed.length, 0, 1, difference.applyAsInt(2)), packed));
    }
    return out.toByteArray();
  }

  private static byte[] lzw(String text) {
    Map<String, Integer> codes = new HashMap<>();
    IntStream.range(0, 256).forEach(code -> codes.put(String.valueOf((char) code), code));
    var bits = new StringBuilder();
    for (int from = 0, to = 1; from < text.length(); from = to++) {
      while (to < text.length() && codes.containsKey(text.substring(from, to + 1))) {
        to++;
      }
      bits.append(ScpFile.bits(codes.get(text.substring(from, to)), 10));
      if (to < text.length() && codes.size() < 1023) {
        codes.put(text.substring(from, to + 1), codes.size());
      }
    }
    return ScpFile.packed(bits + "1111111111");
  }

  private byte[] dicom(String syntax, boolean explicit, ByteOrder order) {
    var out = new DicomWriter(explicit, order);
    ByteBuffer samples = ByteBuffer.allocate(6 * length).order(order);
    IntStream.range(0, 3 * length).forEach(i -> samples.putShort((short) counts[i % 3][i / 3]));
    byte[][] channels =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                code ->
                    join(
                        out.sequence(
                            0x003A0208,
                            out.text(0x00080100, (explicit ? "2:" : "5.6.3-9-") + code)),
                        out.text(0x003A0210, "2.5"),
                        out.sequence(0x003A0211, out.text(0x00080100, "uV")),
                        out.text(0x003A0212, "2")))
            .toArray(byte[][]::new);
    byte[] body =
        join(
            out.text(0x00100010, PATIENT),
            out.sequence(
                0x0040B020,
                join(
                    out.sequence(0x0040A043, out.text(0x00080100, "5.13.5-11")),
                    out.text(0x0040A30A, "400"))),
            out.sequence(
                0x54000100,
                out.text(0x003A0004, "DERIVED"),
                join(
                    out.element(
                        0x003A0010,
                        "UL",
                        ByteBuffer.allocate(4).order(order).putInt(length).array()),
                    out.text(0x003A001A, "500"),
                    out.sequence(0x003A0200, channels),
                    out.text(0x54001006, "SS"),
                    out.element(0x54001010, "OW", samples.array()))));
    return dicomFile(syntax, syntax.endsWith(".99") ? deflated(body) : body);
  }

  static byte[] dicomFile(String syntax, byte[] body) {
    return join(
        new byte[128],
        "DICM".getBytes(UTF_8),
        new DicomWriter(true, ByteOrder.LITTLE_ENDIAN).text(0x00020010, syntax),
        body);
  }

  static byte[] deflated(byte[] bytes) {
    var deflater = new Deflater(Deflater.BEST_SPEED, true);
    deflater.setInput(bytes);
    deflater.finish();
    byte[] packed = new byte[bytes.length + 100];
    int size = deflater.deflate(packed);
    deflater.end();
    return Arrays.copyOf(packed, size);
  }

  /** Its sequences and items have no stated length, and end in a mark. */
  record DicomWriter(boolean explicit, ByteOrder order) {
    byte[] text(int tag, String text) {
      return element(tag, "LO", (text + " ".repeat(text.length() % 2)).getBytes(UTF_8));
    }

    byte[] element(int tag, String type, byte[] value) {
      return join(header(tag, type, value.length), value);
    }

    byte[] sequence(int tag, byte[]... items) {
      byte[][] marked =
          Stream.of(items)
              .map(item -> join(header(0xFFFEE000, "", UNDEFINED), item, header(0xFFFEE00D, "", 0)))
              .toArray(byte[][]::new);
      return join(header(tag, "SQ", UNDEFINED), join(marked), header(0xFFFEE0DD, "", 0));
    }

    private byte[] header(int tag, String type, int length) {
      ByteBuffer out =
          ByteBuffer.allocate(12).order(order).putShort((short) (tag >> 16)).putShort((short) tag);
      if (!explicit || type.isEmpty()) {
        out.putInt(length);
      } else if (type.matches("SQ|O.")) {
        out.put(type.getBytes(UTF_8)).putShort((short) 0).putInt(length);
      } else {
        out.put(type.getBytes(UTF_8)).putShort((short) length);
      }
      return Arrays.copyOf(out.array(), out.position());
    }
  }

  static byte[] shorts(int... values) {
    return WfdbBytes.pack(16, values);
  }

  static byte[] join(byte[]... parts) {
    var out = new ByteArrayOutputStream();
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  private int[] byLead() {
    return Stream.of(counts).flatMapToInt(IntStream::of).toArray();
  }

  private String eachLead(IntFunction<String> text) {
    return IntStream.range(0, counts.length).mapToObj(text).collect(Collectors.joining());
  }

  private static String digits(int[] values) {
    return IntStream.of(values).mapToObj(Integer::toString).collect(Collectors.joining(" "));
  }

  private static String base64(byte[] bytes) {
    return Base64.getMimeEncoder().encodeToString(bytes);
  }
}
