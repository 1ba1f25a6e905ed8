package dev.isoline.ecg;

import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Measures one bed: chunks in, beats, windows and alerts out. It runs the stages that the Kafka
 * topology runs, and its results do not depend on how the signal is cut into chunks. For one
 * thread.
 */
public final class Monitor {

  private final Chain chain;
  private ParameterSet parameters;

  /** A monitor with the {@linkplain Limits#DEFAULT default limits}. */
  public Monitor(ParameterSet parameters, Consumer<Event> listener) {
    this.parameters = parameters;
    this.chain = Chain.ofEvents(Models.SHIPPED, listener);
  }

  public Monitor(ParameterSet parameters, Limits limits, Consumer<Event> listener) {
    this(parameters, listener);
    setLimits(limits);
  }

  /** All the events of a whole recording. */
  public static List<Event> measure(ParameterSet parameters, Iterable<Chunk> recording) {
    List<Event> events = new ArrayList<>();
    Monitor monitor = new Monitor(parameters, events::add);
    recording.forEach(monitor::accept);
    monitor.flush();
    return events;
  }

  /** Takes a chunk and tells the listener what is now final. */
  public void accept(Chunk chunk) {
    chain.accept(new Message.Samples(chunk), parameters);
  }

  /** Measures what is still held, at the end of a recording. */
  public void flush() {
    chain.accept(new Message.Flush(), parameters);
  }

  /** Uses other limits, and their QTc formula, from the next window on. */
  public void setLimits(Limits limits) {
    chain.accept(new Message.SetLimits(limits), parameters);
  }

  /** Uses other parameters from the next beat on. */
  public void retune(ParameterSet newParameters) {
    parameters = newParameters;
  }
}
