package dev.isoline.optimizer;

import dev.isoline.optimizer.internal.service.Approvals;
import dev.isoline.optimizer.internal.service.BedSets;
import dev.isoline.optimizer.internal.service.Chore;
import dev.isoline.optimizer.internal.service.Contest;
import dev.isoline.optimizer.internal.service.Ledger;
import dev.isoline.optimizer.internal.service.OptimizerSettings;
import dev.isoline.schemas.internal.Cluster;
import dev.isoline.schemas.internal.Service;
import dev.isoline.schemas.internal.Setting;
import dev.isoline.schemas.internal.Settings;
import dev.isoline.schemas.internal.parameters.ParameterLog;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/**
 * Tunes the default set and publishes it when it proves better, and keeps each bed's own set true
 * to its corrections. All that it knows comes from the topics, and every change is a
 * compare-and-set, so any number of instances may run and any may be killed.
 */
public final class OptimizerService implements Service {

  public static final List<Setting> SETTINGS = OptimizerSettings.ALL;

  private final Ledger ledger;
  private final List<Chore> chores;

  public OptimizerService(Cluster cluster, Settings settings, MeterRegistry meters) {
    OptimizerSettings options = OptimizerSettings.of(settings);
    ParameterLog log = new ParameterLog(cluster);
    ledger = new Ledger(cluster, meters);
    chores =
        List.of(
            new Chore("bed-sets", ledger, new BedSets(ledger, log)),
            new Chore("approvals", ledger, new Approvals(ledger, log)),
            new Chore("tuning", ledger, new Contest(ledger, options)));
  }

  @Override
  public void start() {
    ledger.start();
    chores.forEach(Chore::start);
  }

  @Override
  public boolean live() {
    return ledger.live() && chores.stream().allMatch(Chore::live);
  }

  @Override
  public boolean ready() {
    return ledger.ready();
  }

  @Override
  public void close() {
    chores.forEach(Chore::close);
    ledger.close();
  }
}
