package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.records.BadInputException;
import dev.isoline.records.files.ParameterFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what measures the beats. */
public class EngineOptions {

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      description = "auto, wavelet, hmm or cnn. Default: the parameter file's, or else auto.")
  private @Nullable String engine;

  @Option(
      names = "--parameters",
      paramLabel = "FILE",
      description = "'name = value' lines to use in place of the shipped values.")
  private @Nullable Path parameterFile;

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "Model files: tuned ones, or others in place of the shipped ones.")
  @Nullable Path modelFolder;

  /** Whether either flag asks for something other than what would be used anyway. */
  public boolean isGiven() {
    return engine != null || parameterFile != null;
  }

  public ParameterSet parameters() {
    ParameterSet set =
        parameterFile == null ? ParameterSet.defaults() : ParameterFile.read(parameterFile);
    try {
      return engine == null ? set : set.with(Map.of("engine", engine.toLowerCase(Locale.ROOT)));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--" + e.getMessage());
    }
  }

  public Models models() {
    if (modelFolder == null) {
      return Models.SHIPPED;
    }
    Map<String, byte[]> contents = new HashMap<>();
    try (Stream<Path> files = Files.list(modelFolder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(String.valueOf(file.getFileName()), Files.readAllBytes(file));
      }
    } catch (IOException e) {
      throw new BadInputException(modelFolder, e);
    }
    if (contents.isEmpty()) {
      throw new BadInputException(modelFolder, "holds no model file");
    }
    return new Models(contents);
  }
}
