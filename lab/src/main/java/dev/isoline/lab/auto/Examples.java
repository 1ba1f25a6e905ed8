package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.nn.Matrices;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.auto.MarkedShape.Member;
import dev.isoline.lab.training.TrainingData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** An endless, seeded supply of varied averages of marked beats. Every record is as likely. */
final class Examples {

  private static final int MOST_BEATS = 16;

  /** For each record, its shapes, each as often as it has beats. */
  private final List<List<MarkedShape>> records;

  private final RandomDraws dice;
  private final WaveEdits edits;
  private final Artefacts artefacts;

  Examples(TrainingData data, RandomDraws dice) {
    this.dice = dice;
    edits = new WaveEdits(dice);
    artefacts = new Artefacts(data.folder("nstdb"), dice);
    records =
        Stream.of("qtdb", "ludb")
            .flatMap(dataSet -> data.records(dataSet).stream())
            .filter(record -> !record.waves().isEmpty())
            .map(
                record ->
                    MarkedShape.of(record).stream()
                        .flatMap(
                            shape -> Collections.nCopies(shape.members().size(), shape).stream())
                        .toList())
            .toList();
  }

  int recordCount() {
    return records.size();
  }

  Example next() {
    Draft draft = average();
    boolean blend = dice.chance(0.35);
    for (int tries = 0; blend && tries < 3; tries++) {
      blend = !Blend.add(draft, average(), dice);
    }
    draft = edits.apply(draft);
    Example example = TimeWarp.of(dice.chance(0.25) ? Cycles.rearrange(draft, dice) : draft, dice);
    artefacts.addTo(example.strip());
    return example;
  }

  private Draft average() {
    MarkedShape shape = dice.oneOf(dice.oneOf(records));
    int size = shape.members().size();
    int count = dice.chance(0.12) ? 1 : Math.min(size, 3 + dice.below(MOST_BEATS - 2));
    int first = dice.below(size - count + 1);
    List<Member> members = shape.members().subList(first, first + count);
    double[] marks = new double[Marks.NONE.toArray().length];
    Arrays.setAll(marks, mark -> mean(members, member -> member.marks().toArray()[mark]));
    return new Draft(
        mixed(averaged(members, chooseLeads(members.get(0).microvolts().length))),
        Marks.of(marks),
        shape.withoutP(),
        mean(members, Member::rrBeforeMillis),
        mean(members, Member::rrAfterMillis));
  }

  /** Mostly one or two, as on a ward; now and then all. */
  private List<Integer> chooseLeads(int available) {
    List<Integer> leads = new ArrayList<>();
    for (int lead = 0; lead < available; lead++) {
      leads.add(dice.below(lead + 1), lead);
    }
    double draw = dice.between(0, 1);
    int count = draw < 0.3 ? 1 : draw < 0.58 ? 2 : draw < 0.78 ? 3 + dice.below(3) : available;
    return leads.subList(0, Math.min(count, available));
  }

  private static float[][] averaged(List<Member> members, List<Integer> leads) {
    float[][] mean = new float[leads.size()][MarkedShape.LENGTH];
    for (Member member : members) {
      for (int lead = 0; lead < mean.length; lead++) {
        Matrices.add(mean[lead], 1f / members.size(), member.microvolts()[leads.get(lead)]);
      }
    }
    return mean;
  }

  /** A mix of two leads is what electrodes in other places would have seen. */
  private float[][] mixed(float[][] leads) {
    if (leads.length < 2 || !dice.chance(0.4)) {
      return leads;
    }
    float[][] mixed = new float[leads.length][];
    for (int lead = 0; lead < leads.length; lead++) {
      float[] other = leads[(lead + 1) % leads.length];
      double ratio =
          Draft.qrsSize(leads[lead], MarkedShape.R_INDEX)
              / (1 + Draft.qrsSize(other, MarkedShape.R_INDEX));
      mixed[lead] = leads[lead].clone();
      Matrices.add(mixed[lead], (float) (dice.sign() * ratio * dice.between(0, 0.7)), other);
    }
    return mixed;
  }

  private static double mean(List<Member> members, ToDoubleFunction<Member> value) {
    return Statistics.mean(members.stream().mapToDouble(value).toArray());
  }
}
