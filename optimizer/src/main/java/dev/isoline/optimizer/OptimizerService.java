package dev.isoline.optimizer;

import dev.isoline.optimizer.internal.service.Approvals;
import dev.isoline.optimizer.internal.service.BedSets;
import dev.isoline.optimizer.internal.service.OptimizerTopics;
import dev.isoline.optimizer.internal.service.RepeatingTask;
import dev.isoline.optimizer.internal.service.TuningSchedule;
import dev.isoline.optimizer.settings.OptimizerSettings;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/**
 * Tunes the default set and publishes it when it proves better, and keeps each bed's own set true
 * to its corrections. All that it knows comes from the topics, and every change is a
 * compare-and-set, so any number of instances may run and any may be killed.
 */
public final class OptimizerService implements dev.isoline.schemas.internal.Service {

  public static final List<dev.isoline.schemas.internal.Setting> SETTINGS =
      dev.isoline.schemas.internal.Setting.of(OptimizerSettings.ALL);

  private final OptimizerTopics topics;
  private final List<RepeatingTask> tasks;

  /** For programs written against 0.1.0. */
  public OptimizerService(
      dev.isoline.schemas.internal.Cluster cluster,
      dev.isoline.schemas.internal.Settings settings,
      MeterRegistry meters) {
    this(cluster.current(), settings.current(), meters);
  }

  public OptimizerService(Cluster cluster, Settings settings, MeterRegistry meters) {
    OptimizerSettings options = OptimizerSettings.of(settings);
    ParameterLog log = new ParameterLog(cluster);
    topics = new OptimizerTopics(cluster, meters);
    tasks =
        List.of(
            new RepeatingTask("bed-sets", topics, new BedSets(topics, log)),
            new RepeatingTask("approvals", topics, new Approvals(topics, log)),
            new RepeatingTask("tuning", topics, new TuningSchedule(topics, options)));
  }

  @Override
  public void start() {
    topics.start();
    tasks.forEach(RepeatingTask::start);
  }

  @Override
  public boolean live() {
    return topics.live() && tasks.stream().allMatch(RepeatingTask::live);
  }

  @Override
  public boolean ready() {
    return topics.ready();
  }

  @Override
  public void close() {
    tasks.forEach(RepeatingTask::close);
    topics.close();
  }
}
