package dev.isoline.lab.cnn;

import dev.isoline.ecg.cnn.CnnModel;
import dev.isoline.ecg.nn.Network;
import dev.isoline.lab.internal.nn.Learner;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.lab.training.Trainer;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Trains the networks of the {@code cnn} engine with Adam on random crops: P and T on QTDB and
 * LUDB, and R on those and the start of each MIT-BIH record.
 *
 * @param maxChannels of a layer of the P and T networks; the thesis has 128
 * @param batches for each of the P and T networks; the R network needs half as many
 * @param addNoise the thesis's "mix": white noise of a random size on each crop
 */
public record CnnTrainer(int maxChannels, int batches, boolean addNoise) implements Trainer {

  public static final CnnTrainer SHIPPED = new CnnTrainer(24, 3000, true);

  static final double MIT_BIH_SECONDS = 300;

  private static final int BATCH = 8;
  private static final double PEAK_RATE = 0.004;
  private static final double WEIGHT_DECAY = 0.01;

  /** Marks are rare, so the outputs start low. */
  private static final float FIRST_LOG_ODDS = -2;

  CnnTrainer withoutNoise() {
    return new CnnTrainer(maxChannels, batches, false);
  }

  @Override
  public Map<String, byte[]> train(TrainingData data, long seed, Consumer<String> progress) {
    List<List<ScaledLead>> waves = new ArrayList<>();
    for (String dataSet : List.of("qtdb", "ludb")) {
      data.records(dataSet)
          .forEach(record -> waves.add(ScaledLead.allOf(MarkedLead.allOf(record))));
    }
    List<List<ScaledLead>> beats = new ArrayList<>(waves);
    for (var record : data.records("mitdb")) {
      List<ScaledLead> leads = ScaledLead.allOf(MarkedLead.beatsOf(record, MIT_BIH_SECONDS));
      // These few records hold nearly all the ectopic beats and the noise, so each counts fivefold.
      beats.addAll(Collections.nCopies(5, leads));
    }
    var random = new SplittableRandom(seed);
    var model =
        new CnnModel(
            fit(CnnWave.R, beats, random.split(), progress),
            fit(CnnWave.P, waves, random.split(), progress),
            fit(CnnWave.T, waves, random.split(), progress));
    return Map.of(CnnModel.FILE_NAME, model.toBytes());
  }

  /** Every record has the same chance of giving a crop, whatever its leads and length. */
  Network fit(
      CnnWave wave,
      List<List<ScaledLead>> all,
      SplittableRandom random,
      Consumer<String> progress) {
    List<List<ScaledLead>> records = all.stream().filter(leads -> !leads.isEmpty()).toList();
    if (records.isEmpty()) {
      throw new BadInputException("no record has marks to train the " + wave + " network on");
    }
    int steps = wave == CnnWave.R ? batches / 2 : batches;
    progress.accept("training the " + wave + " network on " + steps * BATCH + " crops");
    Network network = wave.untrained(maxChannels, random);
    Arrays.fill(network.layers().get(network.layers().size() - 1).biases(), FIRST_LOG_ODDS);
    var learner = new Learner(network);
    var noise = random.split();
    for (int step = 0; step < steps; step++) {
      for (int i = 0; i < BATCH; i++) {
        List<ScaledLead> leads = records.get(random.nextInt(records.size()));
        var example = TrainingCrop.draw(wave, leads.get(random.nextInt(leads.size())), random);
        double deviation = addNoise ? WhiteNoise.drawDeviation(noise) : 0;
        learner.learn(WhiteNoise.added(example.input(), deviation, noise), example::gradient);
      }
      learner.step(PEAK_RATE * Learner.schedule((step + 0.5) / steps), WEIGHT_DECAY);
    }
    return network;
  }
}
