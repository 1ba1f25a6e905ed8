package dev.isoline.optimizer.internal.service;

import dev.isoline.lab.evolution.Generation;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.Proposal;
import java.util.Map;

/** The optimizer's words on {@code ecg.audit}. */
final class Audit {

  static final String PROGRESS = "parameters.progress";
  static final String PROPOSED = "parameters.proposed";
  static final String ACCEPTED = "parameters.accepted";
  static final String REFUSED = "parameters.refused";
  static final String IDLE = "optimizer.idle";

  /** A person's answers to a proposal, whose id is the detail {@link #PROPOSAL}. */
  static final String APPROVED = "parameters.approved";

  static final String DECLINED = "parameters.declined";

  static final String PROPOSAL = "proposal";
  static final String DATA = "data";
  static final String ENGINE = "engine";
  static final String VERSION = "version";
  static final String CORRECTIONS_UNTIL = "correctionsUntilMillis";

  private Audit() {}

  static AuditEvent verdict(Proposal proposal, Map<String, String> details) {
    String action =
        switch (proposal.getVerdict()) {
          case PUBLISHED -> ACCEPTED;
          case AWAITING_APPROVAL, APPROVED -> PROPOSED;
          case REFUSED, UNKNOWN -> REFUSED;
        };
    return event(action, proposal.getScope(), details).setProposal(proposal).build();
  }

  /** The generation's numbers run through all stages. */
  static AuditEvent progress(Generation generation, String data) {
    Map<String, String> details =
        Map.of(
            "run",
            generation.run(),
            "generation",
            String.valueOf(generation.number()),
            "generations",
            String.valueOf(generation.last()),
            "bestCost",
            String.valueOf(generation.bestCost()),
            DATA,
            data);
    return event(PROGRESS, Scopes.DEFAULT, details).build();
  }

  static AuditEvent idle(String reason) {
    return event(IDLE, Scopes.DEFAULT, Map.of("reason", reason)).build();
  }

  private static AuditEvent.Builder event(
      String action, String scope, Map<String, String> details) {
    return AuditEvent.newBuilder()
        .setActor(OptimizerTopics.ACTOR)
        .setAtMillis(System.currentTimeMillis())
        .setAction(action)
        .setSubject(scope)
        .setDetails(details);
  }
}
