package dev.isoline.lab.auto;

import dev.isoline.ecg.nn.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An endless, seeded supply of varied averages of marked beats. */
final class Examples {

  private static final int MOST_BEATS = 16;

  private final List<WeightedRecords> sources;
  private final double totalWeight;
  private final RandomDraws draws;
  private final WaveEdits edits;
  private final Artefacts artefacts;

  Examples(List<WeightedRecords> sources, Artefacts artefacts, RandomDraws draws) {
    this.sources = sources.stream().filter(source -> !source.records().isEmpty()).toList();
    this.artefacts = artefacts;
    this.draws = draws;
    totalWeight = this.sources.stream().mapToDouble(WeightedRecords::weight).sum();
    edits = new WaveEdits(draws);
  }

  Example next() {
    Draft draft = average(shape(), leadCount());
    boolean blend = draws.chance(0.2);
    for (int tries = 0; blend && tries < 3; tries++) {
      blend = !Blend.add(draft, average(shape(), 2), draws);
    }
    boolean blocked = draws.chance(0.16);
    draft = edits.apply(blocked ? BlockedT.reshape(draft, draws) : draft);
    draft = draws.chance(0.2) ? Cycles.rearrange(draft, draws) : draft;
    Example example = TimeWarp.of(draft, !blocked && draws.chance(0.14), draws);
    artefacts.addTo(example.strip());
    return example;
  }

  /** Within a source, every record is as likely. */
  private MarkedShape shape() {
    double left = draws.between(0, totalWeight);
    int source = 0;
    while (source < sources.size() - 1 && left >= sources.get(source).weight()) {
      left -= sources.get(source++).weight();
    }
    return draws.oneOf(draws.oneOf(sources.get(source).records()));
  }

  /** Mostly one or two, as on a ward; now and then all. */
  private int leadCount() {
    double draw = draws.between(0, 1);
    return draw < 0.46 ? 1 : draw < 0.78 ? 2 : draw < 0.89 ? 3 + draws.below(3) : 12;
  }

  private Draft average(MarkedShape shape, int leadCount) {
    int size = shape.beats().size();
    int count = draws.chance(0.08) ? 1 : Math.min(size, 3 + draws.below(MOST_BEATS - 2));
    int first = draws.below(size - count + 1);
    List<Draft> beats = shape.beats().subList(first, first + count);
    List<Integer> order = shuffledLeads(shape);
    int kept = Math.min(leadCount, order.size());
    boolean mix = order.size() > 1 && draws.chance(0.3);
    int[] used = new int[mix ? kept + 1 : kept];
    Arrays.setAll(used, i -> order.get(i % order.size()));
    Draft average = Draft.average(beats, used);
    for (int lead = 0; mix && lead < kept; lead++) {
      mixIn(average.leads()[lead], average.leads()[lead + 1]);
    }
    return average.with(Arrays.copyOf(average.leads(), kept));
  }

  /** Lead II often comes first, because most beds show it. */
  private List<Integer> shuffledLeads(MarkedShape shape) {
    List<Integer> leads = new ArrayList<>();
    for (int lead = 0; lead < shape.beats().get(0).leads().length; lead++) {
      leads.add(draws.below(lead + 1), lead);
    }
    if (shape.leadII() >= 0 && draws.chance(0.35)) {
      leads.add(0, leads.remove(leads.indexOf(shape.leadII())));
    }
    return leads;
  }

  /** A mix of two leads is what electrodes in other places would have seen. */
  private void mixIn(float[] lead, float[] other) {
    double ratio = Draft.qrsSize(lead, Draft.R_INDEX) / (1 + Draft.qrsSize(other, Draft.R_INDEX));
    Matrices.add(lead, (float) (draws.sign() * ratio * draws.between(0, 0.7)), other);
  }
}
