package dev.isoline.records;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.records.files.Signal;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CartsAndHoltersTest {
  private static final Signal ECG = CartFiles.signal(10).slice(0, 5000);
  private static final CartFiles CARTS = new CartFiles(ECG);

  @TempDir Path folder;

  static Stream<Arguments> forms() {
    return Stream.of(CARTS.all(), new HolterFiles(ECG).all())
        .flatMap(forms -> forms.entrySet().stream())
        .map(form -> Arguments.of(form.getKey(), form.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void readsEverySampleWhateverTheFileIsCalled(String form, byte[] bytes) {
    Path file = Fixtures.write(folder.resolve("export.0001"), bytes);

    Recording recording = Recording.open(file, ReadOptions.DEFAULT.withLeads("I", "II", "V1"));

    assertThat(Recording.expand(folder)).containsExactly(file);
    assertThat(recording.rateHz()).isEqualTo(500);
    assertThat(recording.notes()).isEmpty();
    assertThat(largestDifference(Signal.of(recording), ECG)).isLessThan(0.01);
    if (!form.matches("(ishne|mfer).*")) {
      assertThat(recording.cartReading().qtMillis()).isEqualTo(400);
      assertThat(recording.cartReading().prMillis()).isNaN();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void refusesAFileThatIsCutShortWithoutNamingThePatient(String form, byte[] bytes) {
    for (int length : new int[] {300, bytes.length / 3, bytes.length - 10}) {
      assertThatThrownBy(() -> Signal.of(open(Arrays.copyOf(bytes, length))))
          .isInstanceOf(BadInputException.class)
          .hasMessageNotContainingAny("Erika", "Muster");
    }
  }

  @Test
  void worksOutTheLimbLeadsThatACartLeavesOut() {
    Signal read = Signal.of(open(CARTS.muse().getBytes(UTF_8)));

    assertThat(read.leads()).containsExactly("I", "II", "III", "aVR", "aVL", "aVF", "V1");
    for (int i = 0; i < read.length(); i += 7) {
      double one = ECG.microvolts()[0][i];
      double two = ECG.microvolts()[1][i];
      int at = i;
      assertThat(IntStream.range(2, 6).mapToDouble(lead -> read.microvolts()[lead][at]).toArray())
          .containsExactly(
              new double[] {two - one, -(one + two) / 2, one - two / 2, two - one / 2},
              within(1e-9));
    }
  }

  @Test
  void restoresTheSamplesThatBimodalCompressionThinnedOut() {
    Signal read = Signal.of(open(CARTS.bimodalScp()).withLeads(0, 1, 6));

    assertThat(read.length()).isEqualTo(5000);
    assertThat(largestDifference(read.slice(20, 40), ECG.slice(20, 40))).isZero();
    assertThat(largestDifference(read, ECG))
        .isLessThan(largestDifference(ECG.slice(1, 5000), ECG.slice(0, 4999)) / 2);
  }

  @Test
  void placesAnMferFrameAfterAGapByItsPointer() {
    assertThat(open(new HolterFiles(ECG).twoFrames(100_000)))
        .extracting(Chunk::startMicros)
        .containsExactly(0L, 200_000_000L);
  }

  @Test
  void usesNoEntityAndKeepsNoFreeTextAsALeadName() {
    Path secret = Fixtures.write(folder.resolve("secret"), "V2");
    String entity =
        CARTS
            .muse()
            .replace("[ ", "[ <!ENTITY lead SYSTEM '" + secret.toUri() + "'>")
            .replace(">V1<", ">&lead;<");

    assertRefused(entity.getBytes(UTF_8), "not well-formed");
    assertThat(open(CARTS.muse().replace(">V1<", ">ECG Erika<").getBytes(UTF_8)).notes().toString())
        .contains("signal 2")
        .doesNotContain("Erika");
  }

  @Test
  void neverParsesADocumentTypeEvenWhereNoRootFollowsIt() {
    assertRefused("<!DOCTYPE a [ \uFFFF <\u00E9RestingECG>".getBytes(UTF_8), "not well-formed");
  }

  @Test
  void refusesWhatWouldUnpackToTooMuch() {
    String xli = new String(CARTS.all().get("sierra 1.04.01 with XLI"), UTF_16LE);

    assertRefused(
        xli.replace("\"10000\"", "\"2000000000\"").getBytes(UTF_8), "over 4000000 samples");
    assertRefused(
        xli.replace("\"10000\"", "\"4000\"").getBytes(UTF_8), "do not fit its stated duration");
    assertRefused(
        CartFiles.dicomFile("1.2.840.10008.1.2.1.99", CartFiles.deflated(new byte[20 << 20])),
        "unpacks to over");
    assertRefused(("<RestingECG>" + "<a>".repeat(1000)).getBytes(UTF_8), "100 levels");
    assertRefused(("<RestingECG>" + " ".repeat(17 << 20)).getBytes(UTF_8), "the most is 16777216");
  }

  @Test
  void readsAllOfAPhilipsFileThatHoldsMoreThanItStates() {
    String xli = new String(CARTS.all().get("sierra 1.04.01 with XLI"), UTF_16LE);

    Recording recording = open(xli.replace("\"10000\"", "\"9000\"").getBytes(UTF_8));

    assertThat(largestDifference(Signal.of(recording.withLeads(0, 1, 6)), ECG)).isZero();
  }

  @Test
  void namesTheFormatsThatItDoesNotRead() {
    var dicom = new CartFiles.DicomWriter(true, ByteOrder.LITTLE_ENDIAN);

    assertRefused("%PDF-1.4".getBytes(UTF_8), "is a PDF document");
    assertRefused("<?xml version='1.0'?><CardiologyXML/>".getBytes(UTF_8), "is GE CardioSoft XML");
    assertRefused("<Erika/>".getBytes(UTF_8), "is XML, but not GE MUSE");
    assertRefused(
        CartFiles.dicomFile("1.2.840.10008.1.2.1", dicom.element(0x00420011, "OB", new byte[8])),
        "is DICOM that holds a PDF");
  }

  @ParameterizedTest
  @CsvSource({
    "muse-1.xml, 48, 138, 96, 452, 403",
    "philips-1.03.xml, 41, 151, 135, 476, 393",
    "philips-1.04.xml, 84, 144, 84, 352, 417",
    "aecg.xml, NaN, 148, 120, 420, 443",
    "dicom.dcm, NaN, 148, 120, 420, 443",
    "scp.scp, NaN, 148, 120, 420, 443"
  })
  void readsTheCartsOwnValues(
      String name, double rate, double pr, double qrs, double qt, double qtc) {
    assertThat(sample(name).cartReading()).isEqualTo(new CartReading(rate, pr, qrs, qt, qtc));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "muse-1.xml",
        "muse-2.xml",
        "philips-1.03.xml",
        "philips-1.04.xml",
        "aecg.xml",
        "dicom.dcm",
        "scp.scp"
      })
  void measuresEachSampleWithin25MillisOfItsCart(String name) {
    Recording recording = sample(name);

    assertThat(recording.leads()).hasSize(12);
    assertThat(recording.notes()).isEmpty();
    assertThat(Monitor.measure(ParameterSet.defaults(), recording))
        .filteredOn(Window.class::isInstance)
        .singleElement()
        .satisfies(
            window ->
                assertThat(((Window) window).qtMillis())
                    .isCloseTo(recording.cartReading().qtMillis(), within(25.0)));
  }

  @Test
  void givesOneEcgTheSameSamplesInThreeFormats() {
    Signal aecg = Signal.of(sample("aecg.xml"));

    assertThat(largestDifference(Signal.of(sample("dicom.dcm")), aecg)).isLessThanOrEqualTo(2.5);
    assertThat(largestDifference(Signal.of(sample("scp.scp")), aecg)).isLessThanOrEqualTo(2.5);
  }

  private static Recording sample(String name) {
    return Recording.open(Fixtures.database("carts").resolve(name));
  }

  private static double largestDifference(Signal actual, Signal expected) {
    assertThat(actual.leads()).isEqualTo(expected.leads());
    assertThat(actual.length()).isEqualTo(expected.length());
    return IntStream.range(0, expected.leads().size())
        .mapToDouble(
            lead ->
                Fixtures.largestDifference(actual.microvolts()[lead], expected.microvolts()[lead]))
        .max()
        .orElseThrow();
  }

  private Recording open(byte[] bytes) {
    return Recording.open(Fixtures.write(folder.resolve("r"), bytes));
  }

  private void assertRefused(byte[] bytes, String cause) {
    assertThatThrownBy(() -> open(bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
