package dev.isoline.lab.trial;

import dev.isoline.ecg.Event;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A marked record, with the parameters and models that it is to be measured with. */
public record Subject(AnnotatedRecord record, ParameterSet parameters, Models models) {

  private static final int CHUNK_SAMPLES = 4096;

  Signal signal() {
    return Signal.of(record.recording());
  }

  /** The last part of the record, where QTDB has its marks. */
  Signal lastSeconds(double seconds) {
    Signal whole = signal();
    return whole.slice(
        Math.max(0, whole.length() - (int) (seconds * whole.rateHz())), whole.length());
  }

  List<Event> measure(Signal signal) {
    List<Event> events = new ArrayList<>();
    Chain chain = Chain.ofEvents(models, events::add);
    signal
        .chunks(CHUNK_SAMPLES)
        .forEach(chunk -> chain.accept(new Message.Samples(chunk), parameters));
    chain.accept(new Message.Flush(), parameters);
    return events;
  }

  List<Window> windows(Signal signal) {
    return only(Window.class, measure(signal));
  }

  /** The median of something over the cardiologist's beats. */
  double marked(ToDoubleFunction<MarkedBeat> value) {
    return Statistics.median(record.waves().stream().mapToDouble(value).toArray());
  }

  static <T extends Event> List<T> only(Class<T> type, List<Event> events) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }

  static double median(List<Window> windows, ToDoubleFunction<Window> value) {
    return Statistics.median(windows.stream().mapToDouble(value).toArray());
  }
}
