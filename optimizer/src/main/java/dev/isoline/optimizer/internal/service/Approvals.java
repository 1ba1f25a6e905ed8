package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.runtime.parameters.StaleVersionException;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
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

  private final OptimizerTopics topics;
  private final ParameterLog log;

  public Approvals(OptimizerTopics topics, ParameterLog log) {
    this.topics = topics;
    this.log = log;
  }

  @Override
  public void run() {
    if (topics.proposals().open().stream()
        .anyMatch(open -> open.state() != Verdict.AWAITING_APPROVAL || isOvertaken(open))) {
      topics.catchUp();
      topics.proposals().open().forEach(this::advance);
    }
  }

  private void advance(Proposals.Open open) {
    Optional<ParameterRecord> inForce = topics.sets().of(Scopes.DEFAULT);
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
    try {
      ParameterSet set = ParameterSet.defaults().with(proposal.getValues());
      accept(
          open,
          log.publish(
              Scopes.DEFAULT,
              set,
              proposal.getParentVersion(),
              proposal.getScores(),
              OptimizerTopics.ACTOR,
              mention(open) + proposal.getReason() + approval));
    } catch (StaleVersionException overtaken) {
      topics.catchUp();
    } catch (IllegalArgumentException e) {
      refuse(open, "The set cannot be used: " + e.getMessage() + ".");
    }
  }

  private boolean isOvertaken(Proposals.Open open) {
    return topics.sets().version(Scopes.DEFAULT) != open.proposal().getParentVersion();
  }

  private void accept(Proposals.Open open, ParameterRecord published) {
    Map<String, String> details = new HashMap<>(open.details());
    details.put(Audit.VERSION, String.valueOf(published.getVersion()));
    topics.record(
        Audit.verdict(
            Proposal.newBuilder(open.proposal()).setVerdict(Verdict.PUBLISHED).build(), details));
    LOG.info(
        "Proposal {} is published as version {}", open.proposal().getId(), published.getVersion());
  }

  private void refuse(Proposals.Open open, String reason) {
    topics.record(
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
