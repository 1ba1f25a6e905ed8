package dev.isoline.lab.evolution;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import io.jenetics.DoubleChromosome;
import io.jenetics.DoubleGene;
import io.jenetics.Genotype;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;

/**
 * The parameters that evolve, each as a gene from 0 to 1 across its range.
 *
 * @param base gives every other value, and is a member of the first generation
 */
public record Genome(ParameterSet base, List<Parameter> genes) {

  /** Jenetics leaves out a range's upper end. */
  private static final double TOP = Math.nextUp(1.0);

  static Genotype<DoubleGene> genotype(double[] units) {
    return Genotype.of(
        DoubleChromosome.of(
            Arrays.stream(units)
                .mapToObj(u -> DoubleGene.of(Math.max(0, Math.min(1, u)), 0, TOP))
                .toList()));
  }

  static double[] units(Genotype<DoubleGene> genotype) {
    return genotype.chromosome().stream().mapToDouble(DoubleGene::doubleValue).toArray();
  }

  double[] baseUnits() {
    return genes.stream().mapToDouble(this::baseUnit).toArray();
  }

  ParameterSet decode(double[] units) {
    ParameterSet set = base;
    for (int i = 0; i < units.length; i++) {
      Parameter gene = genes.get(i);
      if (units[i] != baseUnit(gene)) {
        set = set.with(gene, rounded(gene, gene.min() + units[i] * (gene.max() - gene.min())));
      }
    }
    return set;
  }

  /** The nearest allowed value, to about a thousandth of the range, so that files stay readable. */
  public static double rounded(Parameter parameter, double value) {
    int decimals =
        parameter.isChoice()
            ? 0
            : 3 - (int) Math.round(Math.log10(parameter.max() - parameter.min()));
    double rounded =
        BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
    return Math.max(parameter.min(), Math.min(parameter.max(), rounded));
  }

  private double baseUnit(Parameter gene) {
    return (base.get(gene) - gene.min()) / (gene.max() - gene.min());
  }
}
