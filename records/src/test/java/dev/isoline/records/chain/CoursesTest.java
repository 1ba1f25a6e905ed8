package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Alert.Kind;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.records.chain.Course.Shape;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The ways in which torsade announces itself, made from the beats of two pairs of patients. */
class CoursesTest {

  private static List<Shape[]> shapes = List.of();

  private List<Event> events = List.of();

  static synchronized Stream<Course> patients() {
    if (shapes.isEmpty()) {
      shapes =
          List.of(
              new Shape[] {Shape.conducted("sel16273"), Shape.ventricular("228")},
              new Shape[] {Shape.conducted("sel17453"), Shape.ventricular("200")});
    }
    return shapes.stream().map(pair -> new Course(pair[0], pair[1]));
  }

  @ParameterizedTest
  @MethodSource("patients")
  void bigeminyWithANormalQtIsMeasuredAndRaisesNothing(Course course) {
    measure(course.sinus(59, 420).bigeminy(120, 420));

    assertThat(raised()).isEmpty();
    assertThat(windows().subList(5, 12))
        .allSatisfy(window -> assertThat(window.qtMillis()).isCloseTo(420, within(30.0)))
        .allSatisfy(window -> assertThat(window.rhythm().ventricularBeats()).isBetween(7.0, 8.0))
        .allMatch(window -> window.rhythm().name().equals("ectopy"));
  }

  @ParameterizedTest
  @MethodSource("patients")
  void bigeminyWithALongQtIsARiskFromTheStart(Course course) {
    measure(course.bigeminy(120, 540));
    assertRisk("bigeminy", 90);
  }

  @ParameterizedTest
  @MethodSource("patients")
  void aShortRunOnALongQtIsARiskAndNoVentricularRhythm(Course course) {
    measure(course.sinus(94, 535).run(5, 535).sinus(20, 535));

    assertRisk("ventricular_run", 100);
    assertThat(raised()).noneMatch(alert -> alert.kind() == Kind.VENTRICULAR_RHYTHM);
  }

  @ParameterizedTest
  @MethodSource("patients")
  void alternansIsMeasuredOnItsLongerQt(Course course) {
    measure(course.sinus(29, 420).sinus(135, 430, 580));

    assertRisk("t_wave_alternans", 150);
    assertThat(windows().get(9).qtMillis()).isCloseTo(580, within(35.0));
    assertThat(windows().get(9).rhythm().alternansMillis()).isCloseTo(150, within(35.0));
  }

  @ParameterizedTest
  @MethodSource("patients")
  void aMuchLongerQtAfterPausesIsARisk(Course course) {
    measure(course.sinus(80, 530).pause(630).sinus(28, 530).pause(630).sinus(20, 530));

    assertRisk("long_qt_after_a_pause", 120);
    assertThat(windows().get(5).rhythm().pauses()).isEqualTo(1);
    assertThat(windows().get(5).rhythm().qtAfterPauseMillis()).isCloseTo(630, within(35.0));
  }

  @ParameterizedTest
  @MethodSource("patients")
  void aCriticalQtAlertsWithinNinetySecondsAndIsNoRisk(Course course) {
    measure(course.sinus(59, 420).sinus(90, 620));
    assertThat(raised()).extracting(Alert::kind).containsExactly(Kind.QTC_CRITICAL, Kind.QTC_HIGH);
  }

  @ParameterizedTest
  @MethodSource("patients")
  void wideningAloneRaisesNothing(Course course) {
    measure(course.sinus(314, 445).widen(70).sinus(345, 445));
    assertThat(raised()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("patients")
  void aTachycardiaThatFillsWindowsStaysVentricular(Course course) {
    measure(course.sinus(44, 420).run(190, 420).sinus(90, 420));

    assertThat(Recordings.only(Alert.class, events))
        .extracting(alert -> alert.kind() + " " + alert.state())
        .containsExactly("VENTRICULAR_RHYTHM RAISED", "VENTRICULAR_RHYTHM CLEARED");
    assertThat(windows().subList(4, 7))
        .allMatch(window -> window.rhythm().name().equals("ventricular"))
        .allSatisfy(window -> assertThat(window.heartRateBpm()).isCloseTo(190, within(15.0)));
  }

  private void assertRisk(String sign, int bySecond) {
    assertThat(raised())
        .filteredOn(alert -> alert.kind() == Kind.TORSADE_RISK)
        .singleElement()
        .satisfies(alert -> assertThat(alert.sign().name()).isEqualTo(sign))
        .satisfies(alert -> assertThat(alert.timeMicros() / 1e6).isLessThanOrEqualTo(bySecond));
  }

  private void measure(Course course) {
    events = Recordings.measure(course.signal());
  }

  private List<Window> windows() {
    return Recordings.only(Window.class, events);
  }

  private List<Alert> raised() {
    return Recordings.only(Alert.class, events).stream()
        .filter(alert -> alert.state() == Alert.State.RAISED)
        .toList();
  }
}
