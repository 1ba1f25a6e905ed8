package dev.isoline.topology.internal.parameters;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.runtime.parameters.Scopes;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueStore;

/** Finds a bed's set in the global store: its own, else the default, else the shipped one. */
public final class ParameterLookup {

  private final KeyValueStore<String, byte[]> store;

  /** By the identity of the stored bytes, so that a set is parsed once and goes when they do. */
  private final Map<Object, ParameterSet> parsed = new WeakHashMap<>();

  public ParameterLookup(ProcessingContext context) {
    store = context.getStateStore(ParameterProcessor.STORE);
  }

  public ParameterSet of(String bed) {
    byte[] own = store.get(Scopes.bed(bed));
    byte[] stored = own == null ? store.get(Scopes.DEFAULT) : own;
    if (stored == null) {
      return ParameterSet.defaults();
    }
    return parsed.computeIfAbsent(stored, unused -> StoredSets.read(new StateReader(stored)));
  }
}
