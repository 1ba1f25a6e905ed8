package dev.isoline.ops.ward;

import static dev.isoline.ops.ward.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.access.Credentials;
import dev.isoline.access.Role;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page in Chromium, on a real broker with the real topology. */
class WardPageIT {
  private static final String PASSWORD = "a long test password";
  private static final int SPEED = 10;

  @TempDir Path folder;

  @BeforeAll
  static void needsChromium() {
    Browser.assumeInstalled();
  }

  @Test
  void takesALengtheningQtFromItsAlertToACorrectedMeasurement() {
    Path users = folder.resolve("users");
    Credentials.addUser(users, "doctor", Role.CLINICIAN, PASSWORD);
    Credentials.addUser(users, "screen", Role.VIEWER, PASSWORD);
    var settings = Map.of("access.file", users.toString());
    try (var stack = new Stack(folder, settings, "topology");
        var monitors = new Monitors(stack.cluster, SPEED);
        var doctor = new Browser();
        var screen = new Browser()) {
      monitors.admit("bed-1", "Steady");
      monitors.admit("bed-2", "Lengthening");
      signIn(doctor, stack, "doctor");
      signIn(screen, stack, "screen");
      monitors.connect("bed-1", new Simulator(1).qtcMillis(420), 30);
      monitors.connect("bed-2", new Simulator(2).heartRateBpm(60).qtcMillis(400), 360);
      eventually(
          () ->
              assertThat(doctor.texts(".tile .state"))
                  .containsExactly("Within limits", "Within limits"));
      assertThat(doctor.texts(".tile h2")).containsExactly("bed-1", "bed-2");

      monitors.change("bed-2", patient -> patient.qtcMillis(480), 360);
      doctor.awaitText(".tile:first-child", "bed-2", "QTc rise");
      screen.awaitText(".tile:first-child[data-level=urgent]", "bed-2");

      doctor.click(".tile:first-child a");
      doctor.press("Evidence");
      doctor.awaitText("[aria-label='Beat behind the alert']", "Average of", "Baseline beat");
      assertThat(number(doctor, ".vitals .change b")).isCloseTo(80, within(20));
      doctor.press("Acknowledge");
      screen.awaitText(".tile:first-child .state", "QTc rise · acknowledged");
      screen.click(".tile:first-child a");
      screen.awaitText(".alert-row", "Acknowledged by doctor");
      assertThat(screen.text("main")).doesNotContain("Mark as false", "Discharge");

      doctor.press("Open bed");
      doctor.awaitText("[aria-label='Averaged beat']", "Average of");
      doctor.press("Calipers");
      int measured = number(doctor, "[data-interval=qt] b");
      doctor.drag("[data-mark=tOff] span", -16);
      int dragged = number(doctor, "[data-interval=qt] b");
      doctor.driver.switchTo().activeElement().sendKeys(Keys.ARROW_LEFT, Keys.ARROW_LEFT);
      int corrected = number(doctor, "[data-interval=qt] b");
      assertThat(measured - dragged).isBetween(20, 40);
      assertThat(corrected).isCloseTo(dragged - 4, within(1));
      doctor.press("Save marks");
      doctor.awaitText("dialog", "would clear “QTc rise”");
      doctor.press("Save correction");

      screen.awaitText(".events", "QT corrected by -", "doctor");
      eventually(() -> assertThat(number(screen, ".vitals .qt b")).isCloseTo(corrected, within(5)));
      screen.awaitText("[aria-label='Averaged beat']", "QT corrected by", "doctor");
      doctor.press("Undo correction");
      eventually(() -> assertThat(number(screen, ".vitals .qt b")).isCloseTo(measured, within(10)));

      assertThat(audited(stack))
          .contains(
              "screen ward.viewed",
              "screen bed.viewed",
              "doctor alert.viewed",
              "doctor alert.acknowledged",
              "doctor bed.corrected");
      assertThat(doctor.errors()).isEmpty();
      assertThat(screen.errors()).isEmpty();
    }
  }

  @Test
  void keepsTextAsTextAndHistoryWithThePatientThroughATransferAndARestart() {
    String label = "<script>alert(1)</script>";
    String note = "<img src=x onerror=alert(1)> |^~\\&\n=cmd()";
    try (var stack = new Stack(folder, Map.of(), "topology");
        var monitors = new Monitors(stack.cluster, SPEED);
        var nurse = new Browser()) {
      nurse.open(stack.address());
      nurse.form(
          "Admit…", Map.of("bed", "ICU/1", "patientId", "p1", "patientName", "<b>N</b>"), "Admit");
      monitors.connect("ICU/1", new Simulator(1).qtcMillis(420), 60);
      nurse.awaitText(".tile", "<b>N</b>", "Within limits");
      nurse.click(".tile a");
      nurse.form("Rename…", Map.of("label", label), "Rename");
      nurse.form("Add note…", Map.of("text", note), "Add note");
      nurse.form("Limits…", Map.of("qtcHighMillis", "470"), "Set limits");
      nurse.awaitText("h1", label);
      nurse.awaitText(".events", note);
      assertThat(nurse.texts("main script, main img, .heading b")).isEmpty();

      Simulator patient = monitors.disconnect("ICU/1");
      nurse.form("Transfer…", Map.of("bed", "ICU/2"), "Transfer");
      nurse.awaitText(".heading", "ICU/2", "p1");
      monitors.connect("ICU/2", patient, 0);
      stack.stopWard();
      nurse.awaitText("#banners", "Connection lost");
      stack.startWard();
      eventually(() -> assertThat(nurse.text("#banners")).isEmpty());

      nurse.awaitText(".vitals .qtc", "limit 470");
      nurse.press("Report");
      nurse.awaitText(".report", "<b>N</b>", note, "Transferred from " + label + " to ICU/2");
      nurse.press("Ward");
      nurse.awaitText(".tile[data-level=vacant]", label);
      nurse.click(".tile[data-level=vacant] a");
      nurse.awaitText("[aria-label=Trend]", "No alerts or notes");
      assertThat(nurse.errors()).isEmpty();
    }
  }

  private static void signIn(Browser browser, Stack stack, String user) {
    browser.open(stack.address());
    browser.type("name", user);
    browser.type("password", PASSWORD + Keys.ENTER);
    browser.awaitText("#session", user);
  }

  private static int number(Browser browser, String selector) {
    String text = browser.text(selector);
    assertThat(text).matches("\\+?\\d+");
    return Integer.parseInt(text);
  }

  private static List<String> audited(Stack stack) {
    List<String> events = new ArrayList<>();
    try (var audit = new Follower(stack.cluster, "audit")) {
      audit.follow(
          Topic.AUDIT,
          Start.BEGINNING,
          event -> events.add(event.value().getActor() + " " + event.value().getAction()));
      audit.readToEnd();
    }
    return events;
  }
}
