package dev.isoline.ecg;

import java.util.List;

/** The average of similar, normal beats, with the names of its leads and its marks. */
public record AveragedBeat(List<String> leads, Strip strip, Marks marks) {

  /** The same beat with other marks. */
  public AveragedBeat with(Marks other) {
    return new AveragedBeat(leads, strip, other);
  }
}
