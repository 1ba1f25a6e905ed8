package dev.isoline.producers.gateway;

import static dev.isoline.schemas.avro.BedAction.ADMIT;
import static dev.isoline.schemas.avro.BedAction.DISCHARGE;
import static dev.isoline.schemas.avro.BedAction.SET_LIMITS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Limits;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.BedLimits;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Events;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each kind of ADT message does to the stays, also when it is late or about something else.
 */
class AdtEventsTest {
  private final AdtFeed feed = new AdtFeed();
  private AdtResponder gateway = feed.gateway();

  @ParameterizedTest
  @ValueSource(strings = {"V1", ""})
  void keepsAPatientWhoseOutpatientVisitBeginsAndEnds(String visit) throws Exception {
    send(Adt.of("A01", 1, "P1", visit, "ICU^1", ""));
    send(new Adt("A04", 2).patient("P1").visit("O", "V2", "DIALYSIS^4", ""));
    send(new Adt("A03", 3).patient("P1").visit("O", "V2", "DIALYSIS^4", ""));

    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "P1"));
    assertThat(feed.commands()).hasSize(1);
  }

  @Test
  void putsLateMessagesInTheirPlaceByWhenTheyTookPlace() throws Exception {
    send(Adt.of("A01", 30, "P2", "V2", "ICU^1", ""));
    send(Adt.of("A01", 1, "P1", "V1", "ICU^1", "").recordedAt(40));
    send(Adt.of("A02", 60, "P2", "V2", "ICU^3", "ICU^2"));
    send(Adt.of("A02", 50, "P2", "V2", "ICU^2", "ICU^1"));
    send(Adt.of("A03", 10, "P2", "", "ICU^3", ""));

    assertThat(feed.beds()).isEqualTo(Map.of("ICU-3", "P2"));
    assertThat(feed.stays().of("P2", null)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void keepsBothStaysAndTheirLimitsInASwap(boolean asOneMessage) throws Exception {
    send(Adt.of("A01", 1, "P1", "", "ICU^1", ""), Adt.of("A01", 2, "P2", "", "ICU^2", ""));
    BedLimits limits = Events.toAvro(Limits.DEFAULT);
    limits.setQtcHighMillis(470);
    feed.command("ICU-2", BedCommands.of(SET_LIMITS, "nurse").setLimits(limits));
    String first = in("ICU-1").getId();
    String second = in("ICU-2").getId();

    if (asOneMessage) {
      send(Adt.of("A17", 3, "P1", "", "ICU^2", "").patient("P2").visit("I", "", "ICU^1", ""));
    } else {
      send(
          Adt.of("A02", 3, "P1", "", "ICU^2", "ICU^1"),
          Adt.of("A02", 4, "P2", "", "ICU^1", "ICU^2"));
    }

    assertThat(in("ICU-2").getId()).isEqualTo(first);
    assertThat(in("ICU-1").getId()).isEqualTo(second);
    assertThat(in("ICU-1").getLimits()).isEqualTo(limits);
  }

  @Test
  void neverActsOnARepeatOfAMessageThatFirstChangedNothing() throws Exception {
    feed.command("ICU-1", BedCommands.of(ADMIT, "nurse").setPatientId("P1"));
    Adt confirmation = Adt.of("A01", 1, "P1", "", "ICU^1", "");
    send(confirmation);
    assertThat(feed.commands()).hasSize(1);
    feed.command("ICU-1", BedCommands.of(DISCHARGE, "nurse"));
    feed.command("ICU-1", BedCommands.of(ADMIT, "nurse").setPatientId("P2"));

    gateway = feed.gateway();
    send(confirmation);

    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "P2"));
  }

  @Test
  void tellsTwoFacilitiesPatientsAndBedsApart() throws Exception {
    send(Adt.of("A01", 1, "7^^^NORTH", "", "ICU^1^^NORTH", ""));
    send(Adt.of("A01", 2, "7^^^&1.2.3&ISO", "", "ICU^1^^SOUTH", ""));
    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "7", "SOUTH-ICU-1", "7"));
    assertThat(notes()).singleElement().asString().contains("must come as SOUTH-ICU-1");

    gateway = feed.gateway();
    send(Adt.of("A03", 3, "7^^^&1.2.3&ISO", "", "ICU^1^^SOUTH", ""));
    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "7"));
    assertThat(in("ICU-1").getAuthority()).isEqualTo("NORTH");
  }

  @Test
  void givesThePlainNamesToTheFacilityOfTheSettings() throws Exception {
    gateway = feed.gateway(Map.of("gateway.mllp.facility", "NORTH"));
    send(
        Adt.of("A01", 1, "P1", "", "ICU^1^^SOUTH", ""),
        Adt.of("A01", 2, "P2", "", "ICU^1^^NORTH", ""));
    assertThat(feed.beds()).isEqualTo(Map.of("SOUTH-ICU-1", "P1", "ICU-1", "P2"));
  }

  @Test
  void keepsTheStayThroughAMergeAndFollowsEitherNumber() throws Exception {
    send(Adt.of("A01", 1, "TEMP", "V1", "ICU^1", ""));
    String stay = in("ICU-1").getId();
    send(new Adt("A40", 2).patient("P1").segment("MRG|TEMP"));
    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "P1"));

    send(Adt.of("A02", 3, "TEMP", "V1", "ICU^2", "ICU^1"));
    assertThat(feed.beds()).isEqualTo(Map.of("ICU-2", "P1"));
    assertThat(in("ICU-2").getId()).isEqualTo(stay);
  }

  @Test
  void asksTheWardWhenAMergePutsOnePatientInTwoBeds() throws Exception {
    send(Adt.of("A01", 1, "P1", "V1", "ICU^1", ""), Adt.of("A01", 2, "P2", "V2", "ICU^2", ""));
    send(new Adt("A40", 3).patient("P1").segment("MRG|P2"));
    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "P1", "ICU-2", "P2"));
    assertThat(notes()).hasSize(2).allMatch(text -> text.contains("another monitored bed"));

    send(Adt.of("A03", 4, "P1", "V2", "ICU^2", ""));
    send(new Adt("A03", 5).patient("P1").visit("O", "V3", "CLINIC^1", ""));
    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "P1"));
  }

  @Test
  void followsAnInpatientWhoBecomesAnOutpatient() throws Exception {
    send(Adt.of("A01", 1, "P1", "V1", "ICU^1", ""));
    String stay = in("ICU-1").getId();
    send(new Adt("A07", 2).patient("P1").visit("O", "V2", "ICU^1", ""));
    assertThat(in("ICU-1"))
        .extracting(StayState::getId, StayState::getVisit)
        .containsExactly(stay, "V2");

    send(new Adt("A07", 3).patient("P1").visit("O", "V2", "", ""));
    assertThat(notes()).singleElement().asString().contains("name no place");

    send(new Adt("A07", 4).patient("P1").visit("O", "V2", "CLINIC", ""));
    assertThat(feed.stays().find(stay).orElseThrow().getEndedBy()).isEqualTo("left_unit");
  }

  @Test
  void undoesADischargeAndLinksAReadmission() throws Exception {
    send(Adt.of("A01", 1, "P1", "V1", "ICU^1", ""));
    String stay = in("ICU-1").getId();
    send(
        Adt.of("A03", 2, "P1", "V1", "ICU^1", ""),
        Adt.of("A13", 2, "P1", "V1", "ICU^1", "").recordedAt(9));
    assertThat(in("ICU-1").getId()).isEqualTo(stay);

    send(Adt.of("A03", 20, "P1", "V1", "ICU^1", ""), Adt.of("A01", 30, "P1", "V2", "ICU^2", ""));
    assertThat(in("ICU-2").getId()).isNotEqualTo(stay);
    assertThat(in("ICU-2").getEarlierStayId()).isEqualTo(stay);
  }

  @Test
  void asksTheWardWhenALateMessageContradictsWhatANurseDid() throws Exception {
    feed.command("ICU-1", BedCommands.of(ADMIT, "nurse").setPatientId("P2"));
    send(Adt.of("A01", 1, "P1", "V1", "ICU^1", "").inUtc());
    send(Adt.of("A03", 2, "P2", "V0", "ICU^1", "").inUtc());

    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "P2"));
    assertThat(notes()).hasSize(2).allMatch(text -> text.contains("Nothing was changed"));
  }

  @Test
  void asksTheWardWhenADischargeNamesTheBedButAnotherVisit() throws Exception {
    send(Adt.of("A01", 1, "P1", "V1", "ICU^1", ""), Adt.of("A03", 2, "P1", "V9", "ICU^1", ""));

    assertThat(feed.beds()).isEqualTo(Map.of("ICU-1", "P1"));
    assertThat(notes()).singleElement().asString().contains("another visit number");
  }

  @Test
  void movesAndDischargesAStayOfTheReleasedGatewayAndKnowsItsMessages() throws Exception {
    Adt admission = Adt.of("A01", 1, "P1^^^NORTH", "V1", "ICU^1^A^NORTH", "").inUtc();
    String id = "adt-" + AdtReader.digest("HIS\rGENERAL\rM1\r202003010001+0000\rA01\rP1\rICU-1-A");
    feed.command("ICU-1-A", BedCommands.of(ADMIT, "mllp").setId(id).setPatientId("P1"));

    send(admission);
    assertThat(feed.kafka.history()).hasSize(1);
    send(Adt.of("A02", 2, "P1^^^NORTH", "V1", "ICU^2^A^NORTH", "").inUtc());
    assertThat(in("ICU-2-A"))
        .extracting(StayState::getId, StayState::getVisit)
        .containsExactly(id, "V1");
    send(Adt.of("A03", 3, "P1^^^NORTH", "V1", "", "").inUtc());
    assertThat(feed.beds()).isEmpty();
  }

  private void send(Adt... messages) throws InterruptedException {
    for (Adt message : messages) {
      assertThat(message.sentTo(gateway)).isEqualTo("AA");
    }
  }

  private StayState in(String bed) {
    return feed.stays().in(bed);
  }

  private List<String> notes() {
    return feed.commands().stream()
        .map(Received::value)
        .filter(BedCommand::getNeedsAttention)
        .map(BedCommand::getText)
        .toList();
  }
}
