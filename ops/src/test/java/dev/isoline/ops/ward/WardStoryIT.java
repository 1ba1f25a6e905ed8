package dev.isoline.ops.ward;

import static dev.isoline.ops.ward.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.access.Credentials;
import dev.isoline.access.Role;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.ops.internal.HealthServer;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.AlertStrip;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/**
 * A shift on the page in Chromium, on a broker of its own so that it can be stopped. Each step
 * leaves screenshots at desk and phone size in {@code target/screenshots}.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class WardStoryIT {

  private static final String PASSWORD = "a long test password";

  @TempDir static Path folder;
  private static Settings ports;
  private static EmbeddedStack kafka;
  private static Stack stack;
  private static Monitors monitors;
  private static Browser nurse;
  private static long connectedAt;

  @BeforeAll
  static void start() throws IOException {
    Browser.assumeInstalled();
    Path users = folder.resolve("users");
    Credentials.addUser(users, "nurse", Role.CLINICIAN, PASSWORD);
    ports =
        Settings.of(Map.of(HealthServer.PORT.key(), "0"))
            .with(EmbeddedStack.BROKER_PORT, "" + Ports.free())
            .with(EmbeddedStack.REGISTRY_PORT, "" + Ports.free());
    kafka = EmbeddedStack.forDemo(ports, folder.resolve("data"));
    // The reading is due after minutes, not hours, to spare the test two hours of signal.
    var settings =
        Map.of(
            "access.file", users.toString(),
            "access.session.secret", "a secret of at least thirty-two characters",
            "gateway.port", "0",
            "gateway.mllp.port", "0",
            "ward.unit.cardiology", "CCU*",
            "protocol.dofetilide.from", "6m",
            "protocol.dofetilide.to", "60m");
    stack =
        new Stack(
            folder,
            all -> new Cluster(kafka.settings().with(all)),
            settings,
            "topology",
            "gateway");
    monitors = new Monitors(stack.cluster, 1);
    nurse = new Browser();
    // The link survives the sign-in.
    nurse.open(stack.address().resolve("/#/alerts"));
    nurse.type("name", "nurse");
    nurse.type("password", PASSWORD + Keys.ENTER);
    nurse.awaitText("h1", "Open alerts");
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : Arrays.asList(nurse, monitors, stack, kafka)) {
      if (part != null) {
        part.close();
      }
    }
  }

  @AfterEach
  void thePageHadNoErrors() {
    assertThat(nurse.errors()).isEmpty();
  }

  @Test
  @Order(1)
  void runsADrugLoadFromTheDoseToASignedReadingAndTheShiftReport() throws IOException {
    adt("A01", "CCU^1");
    connectedAt = System.currentTimeMillis() - 840_000;
    monitors.connect(
        "CCU-1",
        new Simulator(2).heartRateBpm(66).qtcMillis(410),
        840,
        380,
        patient -> patient.qtcMillis(515));

    nurse.awaitText(".alert-row", "QTc high", "Also: QTc rise");
    assertThat(nurse.texts(".alert-row[data-level=urgent]")).hasSize(1);

    nurse.press("Ward");
    eventually(
        () ->
            nurse.driver.findElement(By.cssSelector("[type=search]")).sendKeys("4711", Keys.ENTER));
    nurse.press("Dose…");
    nurse.type("drug", "dofetilide");
    nurse.type("amount", "500");
    nurse.setTime(connectedAt + 360_000);
    nurse.press("Record dose");
    nurse.awaitText(
        "[aria-label='Drug load']",
        "dofetilide 500 mcg",
        "Reading due now",
        "is over 500 ms",
        "is over 15 %");
    nurse.form("Potassium, magnesium…", Map.of("potassium", "3.4"), "Record");
    nurse.form("Sign…", Map.of(), "Sign reading");
    nurse.awaitText("[aria-label='Drug load']", "Signed by nurse", "Potassium 3.4 mmol/L");
    nurse.photograph("drug-load");

    nurse.press("Report");
    nurse.awaitText(".report", "QTc, Fridericia", "Signed by nurse");
    nurse.photograph("report");
    nurse.press("Ward");
    nurse.press("Shift report");
    nurse.awaitText(".shift", "4711", "signed by nurse", "dofetilide 500 mcg", "QTc high");
    nurse.photograph("shift");
  }

  @Test
  @Order(2)
  void looksBackFromTheTrendAndKeepsTheAlertsStrip() {
    openPatient();
    nurse.awaitText("[aria-label=Trend]", "Look back");
    nurse.clickTrend(1 - (System.currentTimeMillis() - connectedAt - 180_000) / 3_600_000.0);
    nurse.awaitText(".past", "Looking back");
    assertThat(Integer.parseInt(nurse.text(".vitals .qtc b"))).isCloseTo(410, within(20));
    assertThat(nurse.texts(".strip.still canvas")).hasSize(1);
    nurse.press("Calipers");
    nurse
        .driver
        .switchTo()
        .activeElement()
        .sendKeys(Keys.PAGE_DOWN, Keys.PAGE_DOWN, Keys.PAGE_DOWN);
    nurse.photograph("look-back");
    nurse.press("Save marks");
    nurse.awaitText("dialog", "shortens QT by 6", "would clear “QTc high”");
    nurse.driver.navigate().back();
    eventually(() -> assertThat(nurse.texts("dialog")).isEmpty());

    nurse.press("Evidence");
    eventually(() -> assertThat(nurse.texts(".strip.still canvas")).hasSize(1));
    eventually(() -> assertThat(strips()).isPositive());
    nurse.photograph("alert");
  }

  @Test
  @Order(3)
  void followsThePatientTheSignalAndTheAlertThroughTransfersByThePageAndByHl7() throws IOException {
    openPatient();
    String address = nurse.driver.getCurrentUrl();
    monitors.disconnect("CCU-1");
    nurse.press("Transfer…");
    nurse.type("bed", "CCU-2");
    nurse.press("Transfer");
    nurse.awaitText("h1", "CCU-2");
    nurse.awaitText(".alert-row", "QTc high", "Not acknowledged");
    nurse.awaitText(".present[data-stale]", "Old values");
    monitors.connect("CCU-2", new Simulator(2).heartRateBpm(66).qtcMillis(515), 0);
    monitors.change("CCU-2", patient -> {}, 20);
    eventually(() -> assertThat(nurse.texts(".present[data-stale]")).isEmpty());
    nurse.press("Acknowledge");
    nurse.awaitText(".alert-row", "Acknowledged by nurse");
    assertThat(nurse.driver.switchTo().activeElement().getText()).isEqualTo("Evidence");

    monitors.disconnect("CCU-2");
    adt("A02", "CCU^3");
    nurse.awaitText("h1", "CCU-3");
    monitors.connect("CCU-3", new Simulator(2).heartRateBpm(66).qtcMillis(515), 0);

    nurse.awaitText(".alert-row", "QTc high", "Acknowledged by nurse");
    nurse.awaitText("[aria-label=Trend]", "Transferred from CCU-2 to CCU-3", "Dose: dofetilide");
    nurse.awaitText("[aria-label=Strip] strong", "ive");
    assertThat(nurse.driver.getCurrentUrl()).isEqualTo(address);
    nurse.photograph("transferred");
  }

  @Test
  @Order(4)
  void saysThatKafkaIsLostAndCatchesUpByItself() {
    monitors.connect("bay", new Simulator(3), 30);
    nurse.press("Ward");
    nurse.awaitText("[data-bed=bay]", "Within limits");
    kafka.close();
    nurse.awaitText("#banners", "No measurements are arriving");
    nurse.photograph("kafka-lost");

    kafka = EmbeddedStack.forDemo(ports, folder.resolve("data"));

    eventually(() -> assertThat(nurse.text("#banners")).doesNotContain("No measurements"));
    monitors.change("bay", patient -> patient.heartRateBpm(96), 45);
    eventually(
        () -> assertThat(nurse.text("[data-bed=bay]:not([data-stale]) .rate b")).matches("9\\d"));
  }

  @Test
  @Order(5)
  void findsTheEndedStayAfterARestartAndUndoesTheDischarge() {
    monitors.admit("side", "Zoë Müller");
    monitors.connect("side", new Simulator(4), 30);
    nurse.press("Ward");
    nurse.awaitText("[data-bed=side]", "Zoë");
    nurse.driver.findElement(By.cssSelector("[type=search]")).sendKeys("zoë", Keys.ENTER);
    nurse.awaitText("h1", "side");
    nurse.driver.navigate().back();
    eventually(() -> assertThat(nurse.texts(".tile h2")).containsExactly("side"));
    nurse.click("[data-bed=side] a");
    nurse.form("Sign…", Map.of(), "Sign reading");
    monitors.disconnect("side");
    nurse.form("Discharge…", Map.of(), "Discharge");
    nurse.awaitText(".present", "This stay ended");
    stack.stopWard();
    stack.startWard();

    nurse.press("Stays");
    nurse.press("Zoë Müller · id-side");
    nurse.awaitText("main", "This stay ended", "Signed: QTc", "Discharged", "Look back");
    nurse.photograph("ended-stay");
    nurse.form("Undo discharge…", Map.of(), "Undo discharge");
    nurse.awaitText(".heading", "side", "Discharge…");
  }

  private static void openPatient() {
    nurse.press("Ward");
    nurse.click(".tile:not([data-level=vacant]) a");
    nurse.awaitText(".heading", "4711");
  }

  private static void adt(String event, String place) throws IOException {
    String now =
        DateTimeFormatter.ofPattern("yyyyMMddHHmmssZ").format(ZonedDateTime.now(ZoneOffset.UTC));
    String message =
        "MSH|^~\\&|HIS|GENERAL|ISOLINE||%s||ADT^%s|%s|P|2.5.1\rEVN||%s\rPID|1||4711\rPV1|1|I|%s\r"
            .formatted(now, event, event, now, place);
    try (var socket = new Socket("127.0.0.1", stack.mllpPort())) {
      Mllp.write(socket.getOutputStream(), message.getBytes(UTF_8));
      byte[] answer = Mllp.read(socket.getInputStream()).orElseThrow();
      assertThat(Hl7Message.parse(answer).get("MSA", 1)).isEqualTo("AA");
    }
  }

  private static int strips() {
    List<AlertStrip> kept = new ArrayList<>();
    try (var reader = new Follower(stack.cluster, "strips")) {
      reader.follow(Topic.STRIPS, Start.BEGINNING, strip -> kept.add(strip.value())).readToEnd();
    }
    return (int) kept.stream().filter(strip -> !strip.getRuns().isEmpty()).count();
  }
}
