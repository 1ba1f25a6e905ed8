package dev.isoline.records.chain;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;

/** A simulated patient on the whole signal chain. */
final class Bed {

  final Simulator patient;
  final List<Beat> trueBeats = new ArrayList<>();
  final List<Message.Output> outputs = new ArrayList<>();
  final Chain chain = new Chain(Models.SHIPPED, outputs::add);
  ParameterSet parameters = ParameterSet.defaults();

  Bed(Simulator patient) {
    this.patient = patient;
  }

  Bed run(double seconds) {
    patient.nextSeconds(seconds).forEach(this::feed);
    trueBeats.addAll(patient.beats());
    return this;
  }

  /** Runs with each sample changed by a function of its lead and its microvolts. */
  Bed run(double seconds, DoubleBinaryOperator change) {
    long startMicros = patient.nextMicros();
    Signal signal = Signal.of(patient.nextSeconds(seconds));
    double[][] leads = signal.microvolts();
    for (int lead = 0; lead < leads.length; lead++) {
      for (int i = 0; i < leads[lead].length; i++) {
        leads[lead][i] = change.applyAsDouble(lead, leads[lead][i]);
      }
    }
    feed(Chunk.ofMicrovolts(startMicros, signal.rateHz(), signal.leads(), leads));
    trueBeats.addAll(patient.beats());
    return this;
  }

  void feed(Chunk chunk) {
    send(new Message.Samples(chunk));
  }

  Bed send(Message.Input input) {
    chain.accept(input, parameters);
    return this;
  }

  Bed end() {
    return send(new Message.Flush());
  }

  <T extends Event> List<T> events(Class<T> type) {
    return outputs.stream()
        .filter(Message.Measured.class::isInstance)
        .map(output -> ((Message.Measured) output).event())
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  List<Window> windows() {
    return events(Window.class);
  }

  Window lastWindow() {
    return windows().get(windows().size() - 1);
  }

  /** Such as "QTC_RISE RAISED". */
  List<String> alerts() {
    return events(Alert.class).stream().map(alert -> alert.kind() + " " + alert.state()).toList();
  }

  double median(ToDoubleFunction<Window> value) {
    return Statistics.median(windows().stream().mapToDouble(value).toArray());
  }

  double trueMedian(ToDoubleFunction<Beat> value) {
    return Statistics.median(
        trueBeats.stream()
            .filter(beat -> beat.kind() == Beat.Kind.NORMAL)
            .mapToDouble(value)
            .toArray());
  }
}
