package dev.isoline.lab.training;

import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Models for cross-validation. {@code fold-N} in a folder holds those trained without the patients
 * of fold N, and the number of such folders is the number of folds.
 */
public final class FoldModels {

  private final Folds folds;
  private final List<Models> models;
  private final Set<String> fileNames;

  private FoldModels(List<Map<String, byte[]>> files) {
    folds = Folds.shared(files.size());
    models = files.stream().map(Models::new).toList();
    fileNames = new TreeSet<>(files.get(0).keySet());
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
    List<Map<String, byte[]>> files = new ArrayList<>();
    for (int fold = 0; fold < count; fold++) {
      files.add(filesIn(folder(root, fold)));
      // A shipped model would stand in for a missing one, and it has seen every patient.
      if (files.get(fold).isEmpty() || !files.get(fold).keySet().equals(files.get(0).keySet())) {
        throw new BadInputException(
            folder(root, fold), "every fold needs the same models; finish isoline train --folds");
      }
    }
    return new FoldModels(files);
  }

  private static Map<String, byte[]> filesIn(Path folder) {
    Map<String, byte[]> files = new HashMap<>();
    try (Stream<Path> paths = Files.list(folder)) {
      for (Path file : paths.filter(path -> path.toString().endsWith(".model")).toList()) {
        files.put(file.getFileName().toString(), Files.readAllBytes(file));
      }
    } catch (IOException e) {
      throw new BadInputException(folder, e);
    }
    return files;
  }

  /** These models, if a file of this name is among them. */
  public FoldModels holding(String fileName) {
    if (!fileNames.contains(fileName)) {
      throw new BadInputException(
          "the folds hold " + String.join(", ", fileNames) + " but no " + fileName);
    }
    return this;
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

  /** Which models are cross-validated, for a report. */
  public String describe() {
    return String.join(", ", fileNames)
        + " cross-validated in "
        + folds.count()
        + " folds by patient";
  }
}
