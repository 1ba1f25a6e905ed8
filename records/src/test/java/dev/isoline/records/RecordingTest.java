package dev.isoline.records;

import static dev.isoline.records.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.isoline.records.files.Signal;
import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Finding records and choosing their leads, whatever the format. */
class RecordingTest {

  private static final Signal ECG = Fixtures.simulated(250, 4);

  @TempDir Path folder;

  @Test
  void findsAWfdbRecordByItsNameOrAnyOfItsFiles() {
    Path header = WfdbWriter.write(folder.resolve("v1.2"), ECG.chunks(250));

    for (String name : List.of("v1.2", "v1.2.hea", "v1.2.dat")) {
      assertThat(Recording.expand(folder.resolve(name))).containsExactly(header);
    }
    assertThat(Recording.open(header).name()).isEqualTo("v1.2");
  }

  @Test
  void takesTheRecordsOfAFolderAndItsDamagedOnesButNotItsOtherFiles() {
    String table = TextForms.text(ECG, "time,II,V5\n", r -> r.s(3) + "," + r.mv(","));
    WfdbWriter.write(folder.resolve("a"), ECG.chunks(250));
    List.of("b.CSV", "c.txt", "._b.csv", "a.beats.csv")
        .forEach(n -> write(folder.resolve(n), table));
    write(folder.resolve("d.csv"), "");
    write(folder.resolve("LICENSE.txt"), "Anyone may, 1 or 2\ncopy this.\n");
    write(
        folder.resolve("patients.csv"),
        "ID,Sex,Age\n" + Fixtures.lines(200, i -> i + ",F," + (20 + i * 7 % 60)));
    List<String> passedOver = new ArrayList<>();

    assertThat(Recording.expand(folder, passedOver::add))
        .map(file -> file.getFileName().toString())
        .containsExactly("a.hea", "b.CSV", "c.txt", "d.csv");
    assertThat(passedOver).hasSize(2);
    assertThat(passedOver.get(0)).contains("LICENSE.txt: passed over: has no column of samples");
    assertThat(passedOver.get(1)).contains("patients.csv: passed over: is a table of something");
  }

  @Test
  void passesOverTheDiagnosesOfLudb() {
    assertThat(Recording.expand(Fixtures.database("ludb")))
        .allMatch(file -> file.toString().endsWith(".hea"));
  }

  @Test
  void refusesWhatIsNotThere() {
    assertRefused(() -> Recording.expand(folder), "holds no ECG");
    assertRefused(() -> Recording.open(folder.resolve("x")), "no such file or record");
    Path signalFile = write(folder.resolve("x.dat"), new byte[] {1, 2, 3, 4});
    assertRefused(() -> Recording.open(signalFile), "x.hea, is missing");
  }

  @Test
  void leavesOutWhatIsNoEcgAndSaysSo() {
    Recording recording = Recording.open(withSignals("ABP", "II", "RESP", "ECG chest", "D4"));

    assertThat(recording.leads()).containsExactly("II", "ECG chest", "D4");
    assertThat(recording.notes()).singleElement().asString().contains("leaving out ABP, RESP");
  }

  @Test
  void saysWhichLeadsItTakesOfMoreThanTwelve() {
    String[] names = IntStream.rangeClosed(1, 15).mapToObj(i -> "ECG" + i).toArray(String[]::new);

    Recording recording = Recording.open(withSignals(names));

    assertThat(recording.leads()).hasSize(12);
    assertThat(recording.notes().get(0)).contains("first 12", "leaving out ECG13, ECG14, ECG15");
  }

  @Test
  void choosesLeadsByNameOrPosition() {
    Path file = withSignals("PLETH", "ECG II", "V5", "1");

    assertThat(leads(file, "v5", "ii")).containsExactly("V5", "ECG II");
    assertThat(leads(file, "0", "1")).containsExactly("PLETH", "ECG II");
    assertThat(leads(file, "1")).containsExactly("1");
    assertRefused(
        () -> leads(file, "V1"), "has no lead 'V1'; its signals are 0 = PLETH, 1 = ECG II");
    assertRefused(() -> leads(file, "4"), "has no lead '4'");
    assertRefused(() -> leads(file, "V5", "2"), "asked for twice");
    assertRefused(() -> leads(withSignals("ECG", "ECG"), "ECG"), "several leads called");
  }

  @Test
  void refusesFlagsThatContradictAHeader() {
    Path file = withSignals("II");

    assertRefused(
        () -> Recording.open(file, ReadOptions.DEFAULT.withRateHz(360)),
        "states 250 Hz, not --rate 360");
    assertRefused(
        () -> Recording.open(file, ReadOptions.DEFAULT.withUnit(VoltageUnit.VOLT)), "states mV");
  }

  @Test
  void refusesAFileThatShrinksAfterItWasOpened() throws IOException {
    Recording recording = Recording.open(WfdbWriter.write(folder.resolve("r"), ECG.chunks(250)));
    Files.write(folder.resolve("r.dat"), new byte[400]);

    assertRefused(() -> Signal.of(recording), "truncated");
  }

  private static List<String> leads(Path file, String... wanted) {
    return Recording.open(file, ReadOptions.DEFAULT.withLeads(wanted)).leads();
  }

  private Path withSignals(String... names) {
    write(folder.resolve("r.dat"), new byte[600]);
    String signals = Fixtures.lines(names.length, i -> "r.dat 16 200 16 0 0 0 0 " + names[i]);
    return write(folder.resolve("r.hea"), "r " + names.length + " 250\n" + signals);
  }

  private static void assertRefused(Runnable action, String cause) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(action::run)
        .withMessageContaining(cause);
  }
}
