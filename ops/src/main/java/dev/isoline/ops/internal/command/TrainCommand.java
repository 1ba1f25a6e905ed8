package dev.isoline.ops.internal.command;

import dev.isoline.lab.auto.AutoTrainer;
import dev.isoline.lab.cnn.CnnTrainer;
import dev.isoline.lab.detector.BeatCheckTrainer;
import dev.isoline.lab.hmm.HmmTrainer;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.lab.training.FoldModels;
import dev.isoline.lab.training.Trainer;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Makes the shipped models again, or a set of them for each fold of a cross-validation. */
@Command(name = "train", description = "Train models from the reference recordings.")
public final class TrainCommand implements Callable<Integer> {

  private static final Map<String, Trainer> TRAINERS = new TreeMap<>();

  static {
    TRAINERS.put("auto", new AutoTrainer());
    TRAINERS.put("beat-check", new BeatCheckTrainer());
    TRAINERS.put("cnn", CnnTrainer.SHIPPED);
    TRAINERS.put("hmm", new HmmTrainer());
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "MODEL",
      completionCandidates = Names.class,
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<String> names = List.copyOf(TRAINERS.keySet());

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the model files go. Default: ${DEFAULT-VALUE}.")
  private Path out = Path.of("models");

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "Write DIR/fold-0 and on, each trained without one of K groups of patients.")
  private @Nullable Integer foldCount;

  @Option(names = "--fold", paramLabel = "N", description = "Train only this fold, from 0.")
  private @Nullable Integer onlyFold;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder that holds qtdb, ludb, mitdb and nstdb. Default: the usual places.")
  private @Nullable Path dataFolder;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 1, as the shipped models.")
  private long seed = 1;

  @Override
  public Integer call() throws IOException {
    List<Trainer> trainers = names.stream().distinct().map(TrainCommand::trainer).toList();
    TrainingData data =
        dataFolder == null ? TrainingData.reference() : TrainingData.under(dataFolder);
    if (foldCount == null) {
      if (onlyFold != null) {
        throw new BadInputException("--fold needs --folds");
      }
      train(trainers, data, out);
      return 0;
    }
    Folds folds = checkedFolds(foldCount);
    for (int fold = 0; fold < folds.count(); fold++) {
      OutputPaths.prepareFolder(FoldModels.folder(out, fold));
    }
    for (int fold = 0; fold < folds.count(); fold++) {
      if (onlyFold == null || onlyFold == fold) {
        train(trainers, data.without(folds, fold), FoldModels.folder(out, fold));
      }
    }
    return 0;
  }

  private static Trainer trainer(String name) {
    Trainer trainer = TRAINERS.get(name);
    if (trainer == null) {
      throw new BadInputException(
          "model '" + name + "' is not one of " + String.join(", ", TRAINERS.keySet()));
    }
    return trainer;
  }

  private Folds checkedFolds(int count) {
    if (count < 2 || count > Folds.MAX_COUNT) {
      throw new BadInputException("--folds " + count + " is outside 2 to " + Folds.MAX_COUNT);
    }
    if (onlyFold != null && (onlyFold < 0 || onlyFold >= count)) {
      throw new BadInputException("--fold " + onlyFold + " is outside 0 to " + (count - 1));
    }
    // Models of two different splits in one folder would be tested on patients that they saw.
    int existing = FoldModels.count(out);
    if (existing != 0 && existing != count) {
      throw new BadInputException(
          out, "holds " + existing + " folds, not " + count + "; use another --out");
    }
    return Folds.shared(count);
  }

  private void train(List<Trainer> trainers, TrainingData data, Path folder) throws IOException {
    OutputPaths.prepareFolder(folder);
    PrintWriter stdout = spec.commandLine().getOut();
    for (Trainer trainer : trainers) {
      var files = new TreeMap<>(trainer.train(data, seed, spec.commandLine().getErr()::println));
      for (var file : files.entrySet()) {
        Path written = Files.write(folder.resolve(file.getKey()), file.getValue());
        stdout.println("wrote " + written + " (" + file.getValue().length + " bytes)");
        stdout.flush();
      }
    }
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return TRAINERS.keySet().iterator();
    }
  }
}
