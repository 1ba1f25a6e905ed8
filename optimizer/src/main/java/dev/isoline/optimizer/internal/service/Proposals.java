package dev.isoline.optimizer.internal.service;

import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The proposals for the default set, as the audit topic tells of them. */
final class Proposals {

  /**
   * A proposal that passed its test and is neither published nor refused yet.
   *
   * @param state awaiting approval, approved, or refused by a person
   * @param decidedBy empty unless a person answered
   */
  record Open(Proposal proposal, Map<String, String> details, Verdict state, String decidedBy) {}

  /** What a finished run leaves for the next to go by. */
  private record Run(String data, double testPatients) {}

  private final Map<String, Run> runs = new HashMap<>();
  private final Map<String, Open> open = new LinkedHashMap<>();
  private long lastRunMillis;
  private long correctionsUntilMillis;

  synchronized void accept(AuditEvent event) {
    Proposal proposal = event.getProposal();
    if (proposal != null && proposal.getScope().equals(Scopes.DEFAULT)) {
      acceptVerdict(event, proposal);
    } else if (event.getAction().equals(Audit.APPROVED)) {
      decide(event, Verdict.APPROVED);
    } else if (event.getAction().equals(Audit.DECLINED)) {
      decide(event, Verdict.REFUSED);
    }
  }

  synchronized List<Open> open() {
    return List.copyOf(open.values());
  }

  synchronized int count() {
    return runs.size();
  }

  /** 0 before the first run. */
  synchronized long lastRunMillis() {
    return lastRunMillis;
  }

  /** The arrival of the newest correction that a run has seen. */
  synchronized long correctionsUntilMillis() {
    return correctionsUntilMillis;
  }

  /**
   * How often much the same test patients have been asked before. A run is forgiven once their
   * number has doubled, and runs on simulated patients use up no real ones.
   */
  synchronized int looksAt(int testPatients, boolean simulated) {
    return (int)
        runs.values().stream()
            .filter(
                run ->
                    2 * run.testPatients() > testPatients
                        && run.data().equals(MarkedPatients.SIMULATED) == simulated)
            .count();
  }

  private void acceptVerdict(AuditEvent event, Proposal proposal) {
    Map<String, String> details = event.getDetails();
    Run run =
        new Run(
            details.getOrDefault(Audit.DATA, ""),
            proposal.getScores().getOrDefault(Judgement.TEST_PATIENTS, 0.0));
    boolean isNew = runs.putIfAbsent(proposal.getId(), run) == null;
    if (!event.getAction().equals(Audit.PROPOSED)) {
      open.remove(proposal.getId());
    } else if (isNew) {
      open.put(proposal.getId(), new Open(proposal, details, proposal.getVerdict(), ""));
    }
    if (isNew) {
      lastRunMillis = event.getAtMillis();
      correctionsUntilMillis = Long.parseLong(details.getOrDefault(Audit.CORRECTIONS_UNTIL, "0"));
    }
  }

  /** The first answer stands. */
  private void decide(AuditEvent event, Verdict answer) {
    open.computeIfPresent(
        event.getDetails().getOrDefault(Audit.PROPOSAL, ""),
        (id, was) ->
            was.state() == Verdict.AWAITING_APPROVAL
                ? new Open(was.proposal(), was.details(), answer, event.getActor())
                : was);
  }
}
