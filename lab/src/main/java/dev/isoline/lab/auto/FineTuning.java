package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.MarkCurve;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.lab.internal.nn.Learner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Goes on training a model on a few marked strips, such as a ward's corrections. It needs no
 * reference recordings. The strips are varied as in the first training, so that the model keeps
 * what it knows of long and notched T waves. The result costs no more to run than its parent.
 */
public final class FineTuning {

  /** Enough to learn a habit that some tens of patients share. */
  public static final int USUAL_STEPS = 150;

  private static final int BATCH = 16;
  private static final double PEAK_RATE = 0.0003;

  private FineTuning() {}

  /**
   * @param model the contents of an {@code auto.model} file
   * @param patients the examples of each patient; every patient counts the same. A NaN mark is
   *     taught as the model reads it now, so an example with no marks holds the model in place
   * @return the contents of the tuned model's file
   */
  public static byte[] tune(byte[] model, List<List<Example>> patients, int steps, long seed) {
    AutoModel tuned = AutoModel.read(model);
    AutoLearner learner = new AutoLearner(tuned, Learner::new);
    List<List<MarkedShape>> records =
        patients.stream()
            .map(examples -> shapes(examples, learner))
            .filter(shapes -> !shapes.isEmpty())
            .toList();
    if (records.isEmpty()) {
      throw new IllegalArgumentException("there is no strip with a signal to tune the model on");
    }
    RandomDraws draws = new RandomDraws(new SplittableRandom(seed));
    Examples examples =
        new Examples(
            List.of(new WeightedRecords(1, records)), new Artefacts(List.of(), draws), draws);
    for (int step = 0; step < steps; step++) {
      for (int i = 0; i < BATCH; i++) {
        learner.learn(examples.next());
      }
      learner.step(PEAK_RATE * Learner.schedule((step + 0.5) / steps), 0);
    }
    return tuned.toBytes();
  }

  private static List<MarkedShape> shapes(List<Example> examples, AutoLearner learner) {
    List<MarkedShape> shapes = new ArrayList<>();
    for (Example example : examples) {
      List<MarkCurve> curves = learner.curves(example.strip());
      if (!curves.isEmpty()) {
        shapes.add(new MarkedShape(List.of(completed(example, curves)), -1));
      }
    }
    return shapes;
  }

  private static Draft completed(Example example, List<MarkCurve> curves) {
    double[] millis = example.marks().toArray();
    Arrays.setAll(millis, i -> Double.isNaN(millis[i]) ? curves.get(i).millis() : millis[i]);
    Draft draft = Draft.of(example.strip(), Marks.of(millis));
    boolean seesNoP = curves.get(1).presence() < AutoParameters.P_PRESENCE.defaultValue();
    return example.withoutP() || (Double.isNaN(example.marks().pOn()) && seesNoP)
        ? draft.lessP()
        : draft;
  }
}
