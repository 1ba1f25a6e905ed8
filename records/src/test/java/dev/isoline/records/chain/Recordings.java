package dev.isoline.records.chain;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ecg.Event;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.List;

/** Finds the public recordings for a test, and measures signals. */
final class Recordings {
  private Recordings() {}

  /** For a name such as {@code mitdb/100}. */
  static Path find(String name) {
    String dataSet = name.substring(0, name.indexOf('/'));
    assumeTrue(ReferenceData.find(dataSet).isPresent(), "needs the recordings of " + dataSet);
    return ReferenceData.find(dataSet).orElseThrow().resolveSibling(name);
  }

  static List<Event> measure(Signal signal) {
    return Monitor.measure(ParameterSet.defaults(), signal.chunks(250));
  }

  static <T> List<T> only(Class<T> type, List<Event> events) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
