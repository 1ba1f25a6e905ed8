package dev.isoline.topology.internal.parameters;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A set as stores hold it: its version, and by name the values that differ from the shipped. */
public final class StoredSets {

  private StoredSets() {}

  public static StateWriter write(ParameterSet set, StateWriter out) {
    List<Parameter> changed =
        ParameterSet.declared().stream()
            .filter(parameter -> Double.compare(set.get(parameter), parameter.defaultValue()) != 0)
            .toList();
    out.writeLong(set.version()).writeInt(changed.size());
    changed.forEach(
        parameter -> out.writeString(parameter.name()).writeString(set.text(parameter)));
    return out;
  }

  /** Checks every value again. */
  public static ParameterSet read(StateReader in) {
    long version = in.readLong();
    Map<String, String> texts = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      texts.put(in.readString(), in.readString());
    }
    return ParameterSet.defaults().with(texts).withVersion(version);
  }
}
