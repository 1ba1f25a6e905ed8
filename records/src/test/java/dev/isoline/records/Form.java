package dev.isoline.records;

import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.function.BiFunction;

/**
 * One way of saving a two-lead signal of 360 Hz.
 *
 * @param rateHz the rate that the signal is first brought to
 * @param leads how many of its leads the form holds
 * @param stepMicrovolts how finely the form keeps them
 */
record Form(
    String name,
    double rateHz,
    int leads,
    double stepMicrovolts,
    ReadOptions options,
    BiFunction<Signal, Path, Path> saver) {

  static Form of(String name, BiFunction<Signal, Path, Path> saver) {
    return new Form(name, 360, 2, 1, ReadOptions.DEFAULT, saver);
  }

  Form at(double hertz) {
    return new Form(name, hertz, leads, stepMicrovolts, options, saver);
  }

  Form oneLead() {
    return new Form(name, rateHz, 1, stepMicrovolts, options, saver);
  }

  Form inStepsOf(double microvolts) {
    return new Form(name, rateHz, leads, microvolts, options, saver);
  }

  Form with(ReadOptions flags) {
    return new Form(name, rateHz, leads, stepMicrovolts, flags, saver);
  }

  /** What the file should read as. */
  Signal content(Signal original) {
    Signal signal = rateHz == original.rateHz() ? original : Fixtures.resampled(original, rateHz);
    return leads == 1 ? signal.withLeads(0) : signal;
  }

  Recording saveAndOpen(Signal original, Path folder) {
    return Recording.open(saver.apply(content(original), folder), options);
  }

  @Override
  public String toString() {
    return name;
  }
}
