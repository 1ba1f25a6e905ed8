package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
import dev.isoline.schemas.internal.parameters.ParameterLog;
import dev.isoline.schemas.internal.parameters.Scopes;
import dev.isoline.schemas.internal.parameters.StaleVersionException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings open proposals to their end. A proposal is on the audit topic before it is published, so
 * whichever instance is alive can finish what another began.
 */
public final class Approvals implements Runnable {

  private static final Logger LOG = LoggerFactory.getLogger(Approvals.class);

  private final Ledger ledger;
  private final ParameterLog log;

  public Approvals(Ledger ledger, ParameterLog log) {
    this.ledger = ledger;
    this.log = log;
  }

  @Override
  public void run() {
    if (ledger.proposals().open().stream()
        .anyMatch(open -> open.state() != Verdict.AWAITING_APPROVAL || isOvertaken(open))) {
      ledger.catchUp();
      ledger.proposals().open().forEach(this::advance);
    }
  }

  private void advance(Proposals.Open open) {
    Optional<ParameterRecord> inForce = ledger.sets().of(Scopes.DEFAULT);
    if (inForce.isPresent() && inForce.get().getReason().startsWith(mention(open))) {
      // Published, by an instance that has not said so yet or did not live to.
      accept(open, inForce.get());
    } else if (open.state() == Verdict.REFUSED) {
      refuse(open, "Declined by " + open.decidedBy() + ".");
    } else if (isOvertaken(open)) {
      refuse(open, "The default set has changed since this one was tested against it.");
    } else if (open.state() == Verdict.APPROVED) {
      publish(open);
    }
  }

  private void publish(Proposals.Open open) {
    Proposal proposal = open.proposal();
    String approval = open.decidedBy().isEmpty() ? "" : " Approved by " + open.decidedBy() + ".";
    ParameterSet set;
    try {
      set = ParameterSet.defaults().with(proposal.getValues());
    } catch (IllegalArgumentException e) {
      refuse(open, "This version cannot use the set: " + e.getMessage() + ".");
      return;
    }
    try {
      accept(
          open,
          log.publish(
              Scopes.DEFAULT,
              set,
              proposal.getParentVersion(),
              proposal.getScores(),
              Ledger.ACTOR,
              mention(open) + proposal.getReason() + approval));
    } catch (StaleVersionException overtaken) {
      ledger.catchUp();
    }
  }

  private boolean isOvertaken(Proposals.Open open) {
    return ledger.sets().version(Scopes.DEFAULT) != open.proposal().getParentVersion();
  }

  private void accept(Proposals.Open open, ParameterRecord published) {
    Map<String, String> details = new HashMap<>(open.details());
    details.put(Audit.VERSION, String.valueOf(published.getVersion()));
    ledger.record(
        Audit.verdict(
            Proposal.newBuilder(open.proposal()).setVerdict(Verdict.PUBLISHED).build(), details));
    LOG.info(
        "Proposal {} is published as version {}", open.proposal().getId(), published.getVersion());
  }

  private void refuse(Proposals.Open open, String reason) {
    ledger.record(
        Audit.verdict(
            Proposal.newBuilder(open.proposal())
                .setVerdict(Verdict.REFUSED)
                .setReason(reason)
                .build(),
            open.details()));
  }

  private static String mention(Proposals.Open open) {
    return "Proposal " + open.proposal().getId() + ": ";
  }
}
