package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Tunable;
import dev.isoline.optimizer.settings.OptimizerSettings;
import dev.isoline.optimizer.settings.ReferenceSource;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.schemas.avro.Proposal;
import dev.isoline.schemas.avro.Verdict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** When a run is due, breeds a challenger to the default set, tests it, and records the verdict. */
public final class TuningSchedule implements Runnable {

  private static final Logger LOG = LoggerFactory.getLogger(TuningSchedule.class);

  private final OptimizerTopics topics;
  private final OptimizerSettings settings;
  private String idleReason = "";
  private long idleMillis;
  private long idleCorrectionMillis;
  private long idleVersion;

  public TuningSchedule(OptimizerTopics topics, OptimizerSettings settings) {
    this.topics = topics;
    this.settings = settings;
  }

  @Override
  public void run() {
    if (!isDue()) {
      return;
    }
    topics.catchUp();
    int runsBefore = topics.proposals().count();
    if (!isDue()) {
      return;
    }
    ParameterSet champion = topics.champion();
    long correctionsUntil = topics.ward().lastCorrectionMillis();
    Optional<Tunable> engine = Tunable.of(champion);
    if (engine.isEmpty()) {
      idle(
          "The " + champion.text(Catalogue.ENGINE) + " engine has no parameters to tune.",
          champion,
          correctionsUntil);
      return;
    }
    ReferenceSource reference = settings.reference();
    boolean pretrained = engine.get() == Tunable.AUTO;
    // The shipped model has learnt the QT Database already. No model decides where beats are cut.
    List<Sample> marked =
        pretrained && !reference.chosen()
            ? List.of()
            : reference.read(champion.with(AutoParameters.MODEL, 0));
    MarkedPatients patients =
        MarkedPatients.of(marked, reference.simulated(), pretrained, topics.ward().stayIndex());
    int tested = MarkedPatients.count(patients.testing());
    if (patients.tuning().isEmpty() && tested == 0) {
      idle(
          "There are no marked recordings and no corrections, so nothing is tuned or published.",
          champion,
          correctionsUntil);
    } else if (patients.tuning().isEmpty() || tested < PairedBootstrap.FEWEST_PATIENTS) {
      idle(
          "Too few patients have marks: "
              + MarkedPatients.count(patients.tuning())
              + " to tune on and "
              + tested
              + " to test on, where a test needs "
              + PairedBootstrap.FEWEST_PATIENTS
              + ".",
          champion,
          correctionsUntil);
    } else {
      idleReason = "";
      run(
          new TuningAttempt(engine.get(), champion, patients, runsBefore + 1, settings),
          correctionsUntil);
    }
  }

  private boolean isDue() {
    Proposals proposals = topics.proposals();
    long lastMillis = proposals.lastRunMillis();
    long seenUntil = proposals.correctionsUntilMillis();
    if (!idleReason.isEmpty() && idleVersion == topics.sets().version(Scopes.DEFAULT)) {
      lastMillis = Math.max(lastMillis, idleMillis);
      seenUntil = Math.max(seenUntil, idleCorrectionMillis);
    }
    long now = System.currentTimeMillis();
    boolean scheduled = lastMillis == 0 || now - lastMillis >= settings.interval().toMillis();
    boolean corrected =
        !settings.reference().simulated()
            && topics.ward().firstCorrectionAfter(seenUntil)
                <= now - settings.settling().toMillis();
    return (scheduled || corrected) && proposals.open().isEmpty();
  }

  private void idle(String reason, ParameterSet champion, long correctionsUntil) {
    if (!reason.equals(idleReason)) {
      LOG.warn("{}", reason);
      topics.record(Audit.idle(reason));
    }
    idleReason = reason;
    idleMillis = System.currentTimeMillis();
    idleCorrectionMillis = correctionsUntil;
    idleVersion = champion.version();
  }

  private void run(TuningAttempt attempt, long correctionsUntil) {
    MarkedPatients patients = attempt.patients();
    TuningAttempt.Result result =
        attempt.run(
            topics.models(),
            generation -> {
              if (!isSettled(attempt)) {
                topics.record(Audit.progress(generation, patients.source()));
              }
            });
    ParameterSet champion = attempt.champion();
    List<PatientScore> scores =
        PatientScore.of(patients.testing(), champion, result.challenger(), result.models());
    boolean simulated = settings.reference().simulated();
    Judgement judgement =
        PairedBootstrap.judge(scores, 1 + topics.proposals().looksAt(scores.size(), simulated));
    Map<String, Double> figures = new HashMap<>(judgement.scores());
    String reason = judgement.reason() + (simulated ? " The patients are simulated." : "");
    ShadowRun.Finding finding =
        judgement.passed() ? ShadowRun.Finding.HARMLESS : ShadowRun.Finding.HARMFUL;
    TunedModel model = result.model();
    if (model != null && judgement.passed()) {
      var shadow =
          new ShadowRun(
              ShadowRun.qt(champion, result.models()),
              ShadowRun.qt(result.challenger(), result.models()));
      topics.readWindows(settings.shadow(), shadow);
      ShadowRun.Report report = shadow.report();
      finding = report.finding();
      figures.putAll(report.scores());
      reason += " " + report.reason();
    }
    Proposal proposal =
        Proposal.newBuilder()
            .setId(attempt.id())
            .setScope(Scopes.DEFAULT)
            .setParentVersion(champion.version())
            .setValues(result.challenger().toTexts())
            .setScores(figures)
            .setVerdict(verdict(finding))
            .setReason(reason)
            .setConvergence(result.convergence())
            .build();
    topics.catchUp();
    if (!isSettled(attempt)) {
      if (model != null && proposal.getVerdict() != Verdict.REFUSED) {
        topics.publish(model.toRecord(figures, correctionsUntil));
      }
      LOG.info("Proposal {}: {}", proposal.getId(), proposal.getReason());
      topics.record(
          Audit.verdict(
              proposal,
              Map.of(
                  Audit.DATA,
                  patients.source(),
                  Audit.ENGINE,
                  champion.text(Catalogue.ENGINE),
                  Audit.CORRECTIONS_UNTIL,
                  String.valueOf(correctionsUntil))));
    }
    attempt.forgetCheckpoints();
  }

  private Verdict verdict(ShadowRun.Finding finding) {
    return switch (finding) {
      case HARMFUL -> Verdict.REFUSED;
      case DOUBTFUL -> Verdict.AWAITING_APPROVAL;
      case HARMLESS -> settings.approval() ? Verdict.AWAITING_APPROVAL : Verdict.APPROVED;
    };
  }

  /** Whether another instance has finished this run first. */
  private boolean isSettled(TuningAttempt attempt) {
    return topics.proposals().count() >= attempt.number();
  }
}
