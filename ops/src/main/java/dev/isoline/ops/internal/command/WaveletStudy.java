package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.records.files.ParameterFile;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name a set of the wavelet engine to look into. */
final class WaveletStudy {

  @Option(names = "--parameters", paramLabel = "FILE", description = "Default: the shipped set.")
  private @Nullable Path file;

  @Option(names = "--table-ii", description = "Use the paper's values for the delineator.")
  private boolean published;

  ParameterSet parameters() {
    ParameterSet set =
        (file == null ? ParameterSet.defaults() : ParameterFile.read(file))
            .with(Map.of(Catalogue.ENGINE.name(), "wavelet"));
    return published ? set.with(WaveletParameters.published()) : set;
  }
}
