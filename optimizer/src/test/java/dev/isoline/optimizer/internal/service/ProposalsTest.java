package dev.isoline.optimizer.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProposalsTest {

  private final Proposals proposals = new Proposals();

  private void verdict(String id, Verdict verdict, String data) {
    var proposal =
        Proposal.newBuilder()
            .setId(id)
            .setScope("default")
            .setValues(Map.of())
            .setScores(Map.of(Judgement.TEST_PATIENTS, 30.0))
            .setVerdict(verdict);
    proposals.accept(Audit.verdict(proposal.build(), Map.of(Audit.DATA, data)));
  }

  private void answer(String action, String actor) {
    proposals.accept(
        AuditEvent.newBuilder()
            .setActor(actor)
            .setAtMillis(1)
            .setAction(action)
            .setSubject("default")
            .setDetails(Map.of(Audit.PROPOSAL, "run-1"))
            .build());
  }

  @Test
  void countsEachRunAsOneLookUntilThePatientsHaveDoubled() {
    verdict("run-1", Verdict.APPROVED, "reference");
    verdict("run-1", Verdict.PUBLISHED, "reference");
    verdict("run-2", Verdict.REFUSED, "reference and corrections");
    verdict("run-3", Verdict.REFUSED, MarkedPatients.SIMULATED);

    assertThat(proposals.looksAt(59, false)).isEqualTo(2);
    assertThat(proposals.looksAt(60, false)).isZero();
    assertThat(proposals.looksAt(30, true)).isEqualTo(1);
  }

  @Test
  void theFirstAnswerStands() {
    verdict("run-1", Verdict.AWAITING_APPROVAL, "reference");
    answer(Audit.DECLINED, "first");
    answer(Audit.APPROVED, "second");

    assertThat(proposals.open())
        .singleElement()
        .extracting(Proposals.Open::state, Proposals.Open::decidedBy)
        .containsExactly(Verdict.REFUSED, "first");
  }

  @Test
  void neitherAnApprovalNorASecondInstanceReopensARefusedProposal() {
    verdict("run-1", Verdict.REFUSED, "reference");
    verdict("run-1", Verdict.APPROVED, "reference");
    answer(Audit.APPROVED, "somebody");

    assertThat(proposals.open()).isEmpty();
  }
}
