package dev.isoline.lab.evolution;

import io.jenetics.DoubleGene;
import io.jenetics.Phenotype;
import io.jenetics.util.ISeq;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** A run after one of its generations: all that is needed to carry on. */
record Checkpoint(ISeq<Phenotype<DoubleGene, Double>> population, List<Generation> history) {

  private static final int FORMAT = 1;

  /** Empty if the file is missing, damaged or of another format: the run then starts afresh. */
  static Optional<Checkpoint> read(Path file, String run, Breeding breeding, int genes) {
    CRC32 checksum = new CRC32();
    try (var in =
        new DataInputStream(
            new CheckedInputStream(
                new BufferedInputStream(Files.newInputStream(file)), checksum))) {
      if (in.readInt() != FORMAT) {
        return Optional.empty();
      }
      List<Phenotype<DoubleGene, Double>> population = new ArrayList<>();
      while (population.size() < breeding.individuals()) {
        double[] units = new double[genes];
        for (int i = 0; i < genes; i++) {
          units[i] = in.readDouble();
        }
        population.add(Phenotype.of(Genome.genotype(units), 0, in.readDouble()));
      }
      List<Generation> history = new ArrayList<>();
      for (int number = 0, count = in.readInt(); number < count; number++) {
        history.add(
            new Generation(
                run,
                number,
                breeding.generations(),
                in.readLong(),
                in.readDouble(),
                in.readDouble()));
      }
      long expected = checksum.getValue();
      return in.readLong() == expected
          ? Optional.of(new Checkpoint(ISeq.of(population), history))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Replaces the file in one step, so that a kill leaves the old one or the new. */
  void write(Path file) {
    try {
      Path folder = Files.createDirectories(file.toAbsolutePath().getParent());
      Path partial = Files.createTempFile(folder, "checkpoint", ".partial");
      CRC32 checksum = new CRC32();
      try (var out =
          new DataOutputStream(
              new CheckedOutputStream(
                  new BufferedOutputStream(Files.newOutputStream(partial)), checksum))) {
        out.writeInt(FORMAT);
        for (Phenotype<DoubleGene, Double> individual : population) {
          for (double unit : Genome.units(individual.genotype())) {
            out.writeDouble(unit);
          }
          out.writeDouble(individual.fitness());
        }
        out.writeInt(history.size());
        for (Generation generation : history) {
          out.writeLong(generation.evaluations());
          out.writeDouble(generation.bestCost());
          out.writeDouble(generation.medianCost());
        }
        out.writeLong(checksum.getValue());
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write the checkpoint " + file + ": " + e, e);
    }
  }
}
