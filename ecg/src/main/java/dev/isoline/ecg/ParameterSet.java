package dev.isoline.ecg;

import dev.isoline.ecg.parameter.Catalogue;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A value for every parameter, with a version. Immutable, and valid if it exists. */
public final class ParameterSet {

  private static final ParameterSet DEFAULTS =
      new ParameterSet(0, Catalogue.ALL.stream().mapToDouble(Parameter::defaultValue).toArray());

  private final long version;
  private final double[] values;

  private ParameterSet(long version, double[] values) {
    this.version = version;
    this.values = values;
  }

  /** The shipped set, version 0. */
  public static ParameterSet defaults() {
    return DEFAULTS;
  }

  /** Every parameter there is. */
  public static List<Parameter> declared() {
    return Catalogue.ALL;
  }

  public long version() {
    return version;
  }

  public double get(Parameter parameter) {
    return values[Catalogue.indexOf(parameter.name())];
  }

  /** The value as text: the word, for a choice. */
  public String text(Parameter parameter) {
    return parameter.format(get(parameter));
  }

  /** Every value as text, by name, in the order of declaration. */
  public Map<String, String> toTexts() {
    Map<String, String> texts = new LinkedHashMap<>();
    Catalogue.ALL.forEach(parameter -> texts.put(parameter.name(), text(parameter)));
    return texts;
  }

  public ParameterSet with(Parameter parameter, double value) {
    double[] changed = values.clone();
    changed[Catalogue.indexOf(parameter.name())] = parameter.checked(value);
    return new ParameterSet(version, changed);
  }

  /**
   * This set with the named values changed.
   *
   * @throws IllegalArgumentException for an unknown name or a value out of range
   */
  public ParameterSet with(Map<String, String> texts) {
    double[] changed = values.clone();
    texts.forEach(
        (name, text) -> {
          int index = Catalogue.indexOf(name);
          changed[index] = Catalogue.ALL.get(index).parse(text);
        });
    return new ParameterSet(version, changed);
  }

  public ParameterSet withVersion(long newVersion) {
    return new ParameterSet(newVersion, values);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ParameterSet set
        && version == set.version
        && Arrays.equals(values, set.values);
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(version) + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return "version " + version + " " + toTexts();
  }
}
