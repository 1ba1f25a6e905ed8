package dev.isoline.ward.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
import dev.isoline.schemas.topic.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TuningApiTest {
  private final ServedWard ward = new ServedWard(Map.of());

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void showsTheLastGoodSetAndItsHistory() {
    assertThat(ward.get("/api/tuning").json().get("active").isNull()).isTrue();
    publish(1, "hmm");
    publish(2, "wavelet");
    publish(3, "no engine");

    JsonNode tuning = ward.get("/api/tuning").json();
    assertThat(tuning.at("/active/version").asInt()).isEqualTo(2);
    assertThat(tuning.at("/values/0/value").asText()).isEqualTo("wavelet");
    assertThat(ward.get("/api/tuning/history").json().findValuesAsText("version"))
        .containsExactly("2", "1");
    assertThat(ward.get("/api/tuning?scope=ward").status()).isEqualTo(400);
  }

  @Test
  void followsARunFromItsProgressToAnApprovalThatCountsOnce() {
    for (String generation : List.of("1", "2", "2")) {
      var details =
          Map.of("run", "r1", "generation", generation, "generations", "9", "bestCost", "20.5");
      ward.tuning.acceptAudit(event("parameters.progress").setDetails(details).build());
    }
    assertThat(run().get("convergence")).hasSize(2);
    assertThat(ward.post("/api/tuning/runs/r1/approve", "").status()).isEqualTo(409);

    propose(Verdict.AWAITING_APPROVAL);
    assertThat(ward.post("/api/tuning/runs/r1/approve", "").status()).isEqualTo(204);
    assertThat(ward.post("/api/tuning/runs/r1/decline", "").status()).isEqualTo(409);
    propose(Verdict.PUBLISHED);

    assertThat(ward.audited()).containsExactly("parameters.approved");
    assertThat(ward.published(Topic.AUDIT).get(0).getDetails()).containsEntry("proposal", "r1");
    assertThat(run().get("state").asText()).isEqualTo("published");
    assertThat(run().get("decidedBy").asText()).isEqualTo("local");
  }

  @Test
  void showsADeclinedSetAsDeclinedAfterTheOptimizerHasAnswered() {
    propose(Verdict.AWAITING_APPROVAL);
    ward.post("/api/tuning/runs/r1/decline", "");
    propose(Verdict.REFUSED);

    assertThat(run().get("state").asText()).isEqualTo("declined");
  }

  @Test
  void showsARunAsRolledBackWhileAnEarlierSetIsBack() {
    propose(Verdict.PUBLISHED);
    publish(1, "hmm");
    List<String> states = new ArrayList<>();
    for (long back : List.of(0L, 1L)) {
      var set =
          ParameterRecord.newBuilder()
              .setScope("default")
              .setVersion(2 + back)
              .setPublishedMillis(5);
      ward.tuning.acceptSet(
          "default", set.setValues(Map.of()).setReason("rollback to version " + back).build());
      states.add(run().get("state").asText());
    }

    assertThat(states).containsExactly("rolled_back", "published");
  }

  @Test
  void rollsBackInTheCallersName() {
    ward.post("/api/tuning/rollback", "{'scope':'bed/a','toVersion':4}");

    assertThat(ward.rollbacks).containsExactly("bed/a OptionalLong[4] local");
  }

  private JsonNode run() {
    return ward.get("/api/tuning/runs").json().at("/items/0");
  }

  private void publish(long version, String engine) {
    var set = ParameterRecord.newBuilder().setScope("default").setVersion(version);
    ward.tuning.acceptSet("default", set.setValues(Map.of("engine", engine)).build());
  }

  private void propose(Verdict verdict) {
    var proposal =
        Proposal.newBuilder()
            .setId("r1")
            .setScope("default")
            .setValues(Map.of())
            .setScores(Map.of("challenger_error_ms", 9.5))
            .setConvergence(List.of(21.0, 20.0))
            .setVerdict(verdict);
    ward.tuning.acceptAudit(event("parameters.proposed").setProposal(proposal.build()).build());
  }

  private static AuditEvent.Builder event(String action) {
    return AuditEvent.newBuilder()
        .setActor("optimizer")
        .setAtMillis(1)
        .setAction(action)
        .setSubject("default");
  }
}
