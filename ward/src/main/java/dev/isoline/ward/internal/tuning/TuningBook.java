package dev.isoline.ward.internal.tuning;

import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.ward.internal.tuning.TuningRun.State;
import dev.isoline.ward.internal.tuning.TuningRun.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameter sets in force, the newest published ones, and the optimizer's newest runs. */
public final class TuningBook {
  public static final String OPTIMIZER_KEY = "optimizer";
  public static final String APPROVED = "parameters.approved";
  public static final String DECLINED = "parameters.declined";
  public static final String PROPOSAL = "proposal";

  private static final Pattern ROLLBACK = Pattern.compile("rollback to version (\\d{1,18})");
  private static final int MAX_SETS = 2000;
  private static final int MAX_RUNS = 200;
  private static final int MAX_STEPS = 1000;

  /** Why the optimizer had nothing to do. */
  public record Idle(long at, String reason) {}

  private final ActiveSets active = new ActiveSets();
  private final NavigableMap<Long, ParameterRecord> published = new TreeMap<>();
  private final Map<String, TuningRun> runs = new LinkedHashMap<>();
  private @Nullable Idle idle;
  private long revision;

  /** Takes a record of the parameters topic; null is a tombstone. */
  public synchronized void acceptSet(String key, @Nullable ParameterRecord record) {
    active.accept(key, record);
    // An outside producer may publish with no audit event.
    if (record != null && active.version(record.getScope()) == record.getVersion()) {
      remember(record);
    }
    revision++;
  }

  public synchronized void refuseSet(String key) {
    active.refuse(key);
    revision++;
  }

  public synchronized void acceptAudit(AuditEvent event) {
    if (event.getParameters() != null) {
      remember(event.getParameters());
    } else if (event.getProposal() != null) {
      keep(concluded(event, event.getProposal()));
    } else {
      switch (event.getAction()) {
        case "parameters.progress" -> keep(progressed(event));
        case "optimizer.idle" -> idle = new Idle(event.getAtMillis(), detail(event, "reason"));
        case APPROVED -> decide(event, State.APPROVED);
        case DECLINED -> decide(event, State.DECLINED);
        default -> {
          return;
        }
      }
    }
    revision++;
  }

  /** Rises with every change. */
  public synchronized long revision() {
    return revision;
  }

  public Map<String, ParameterRecord> activeSets() {
    return active.byScope();
  }

  public synchronized List<ParameterRecord> history(String scope) {
    return published.values().stream().filter(set -> set.getScope().equals(scope)).toList();
  }

  public synchronized List<TuningRun> runs() {
    return runs.values().stream()
        .map(
            run ->
                isRolledBack(run) ? run.decided(State.ROLLED_BACK, run.decidedBy(), run.at()) : run)
        .toList();
  }

  /** Whether the scope's latest rollback since the run went back to before the run's set. */
  private boolean isRolledBack(TuningRun run) {
    return run.state() == State.PUBLISHED
        && published.tailMap(run.parentVersion(), false).values().stream()
            .filter(
                set -> set.getScope().equals(run.scope()) && set.getPublishedMillis() >= run.at())
            .map(set -> ROLLBACK.matcher(set.getReason()))
            .filter(Matcher::lookingAt)
            .reduce((earlier, later) -> later)
            .filter(latest -> Long.parseLong(latest.group(1)) <= run.parentVersion())
            .isPresent();
  }

  /** Empty unless that is the last that was heard of the optimizer. */
  public synchronized Optional<Idle> idle() {
    return Optional.ofNullable(idle);
  }

  private void remember(ParameterRecord set) {
    published.put(set.getVersion(), set);
    if (published.size() > MAX_SETS) {
      published.pollFirstEntry();
    }
  }

  private void keep(TuningRun run) {
    idle = null;
    runs.remove(run.id());
    runs.put(run.id(), run);
    if (runs.size() > MAX_RUNS) {
      runs.remove(runs.keySet().iterator().next());
    }
  }

  private void decide(AuditEvent event, State decision) {
    TuningRun run = runs.get(detail(event, PROPOSAL));
    if (run != null && run.state() == State.AWAITING_APPROVAL) {
      keep(run.decided(decision, event.getActor(), event.getAtMillis()));
    }
  }

  private TuningRun progressed(AuditEvent event) {
    String id = detail(event, "run");
    var step =
        new Step(
            Integer.parseInt(detail(event, "generation")),
            Double.parseDouble(detail(event, "bestCost")));
    TuningRun before = runs.get(id);
    // A run that resumes from a checkpoint reports some generations again.
    Stream<Step> earlier =
        (before == null ? Stream.<Step>empty() : before.convergence().stream())
            .filter(each -> each.generation() < step.generation())
            .limit(MAX_STEPS);
    return new TuningRun(
        id,
        event.getSubject(),
        State.RUNNING,
        event.getAtMillis(),
        0,
        "",
        detail(event, "data"),
        "",
        Integer.parseInt(detail(event, "generations")),
        Map.of(),
        Stream.concat(earlier, Stream.of(step)).toList());
  }

  private TuningRun concluded(AuditEvent event, Proposal proposal) {
    TuningRun before = runs.get(proposal.getId());
    List<Double> costs = new ArrayList<>(proposal.getConvergence());
    State state =
        switch (proposal.getVerdict()) {
          case AWAITING_APPROVAL -> State.AWAITING_APPROVAL;
          case APPROVED -> State.APPROVED;
          case PUBLISHED -> State.PUBLISHED;
          default ->
              before != null && before.state() == State.DECLINED ? State.DECLINED : State.REFUSED;
        };
    return new TuningRun(
        proposal.getId(),
        proposal.getScope(),
        state,
        event.getAtMillis(),
        proposal.getParentVersion(),
        proposal.getReason(),
        event.getDetails().getOrDefault("data", before == null ? "" : before.data()),
        before == null ? "" : before.decidedBy(),
        0,
        new TreeMap<>(proposal.getScores()),
        IntStream.range(0, Math.min(costs.size(), MAX_STEPS))
            .mapToObj(i -> new Step(i + 1, costs.get(i)))
            .toList());
  }

  private static String detail(AuditEvent event, String name) {
    return event.getDetails().getOrDefault(name, "");
  }
}
