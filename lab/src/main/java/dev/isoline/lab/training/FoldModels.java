package dev.isoline.lab.training;

import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.IntStream;

/**
 * Models for cross-validation. {@code fold-N} in a folder holds those trained without the patients
 * of fold N, and the number of such folders is the number of folds.
 */
public final class FoldModels {

  private final Folds folds;
  private final List<Models> models;
  private final Set<String> used = new ConcurrentSkipListSet<>();

  private FoldModels(Path root, int count) {
    folds = Folds.shared(count);
    models =
        IntStream.range(0, count)
            .mapToObj(fold -> new Models(name -> contents(folder(root, fold).resolve(name))))
            .toList();
  }

  public static Path folder(Path root, int fold) {
    return root.resolve("fold-" + fold);
  }

  /** How many folds a folder holds. */
  public static int count(Path root) {
    int count = 0;
    while (Files.isDirectory(folder(root, count))) {
      count++;
    }
    return count;
  }

  public static FoldModels read(Path root) {
    int count = count(root);
    if (count < 2 || count > Folds.MAX_COUNT) {
      throw new BadInputException(
          root, "holds no fold-0, fold-1 and so on; isoline train --folds writes them");
    }
    return new FoldModels(root, count);
  }

  /** A shipped model must not stand in for a missing one, because it has seen every patient. */
  private byte[] contents(Path file) {
    if (!Files.exists(file)) {
      throw new BadInputException(file, "is missing; isoline train --folds writes every model");
    }
    used.add(String.valueOf(file.getFileName()));
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new BadInputException(file, e);
    }
  }

  public Folds folds() {
    return folds;
  }

  /** The models that were trained without this fold. */
  public Models without(int fold) {
    return models.get(fold);
  }

  /** The models that never saw this patient. */
  public Models without(String patient) {
    return models.get(folds.of(patient));
  }

  /** Which models have been used so far, for a report. */
  public String describe() {
    return used.isEmpty()
        ? "not cross-validated, as no trained model was used"
        : "%s cross-validated in %s folds by patient"
            .formatted(String.join(", ", used), folds.count());
  }
}
