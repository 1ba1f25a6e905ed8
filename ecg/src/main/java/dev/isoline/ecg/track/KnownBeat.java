package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;

/**
 * One shape of the patient's beat, with the evidence on where its QT starts and ends.
 *
 * @param anchored whether a clinician's calipers decided that, so that no reading changes it
 */
record KnownBeat(AveragedBeat beat, Votes qrsOn, Votes tOff, boolean anchored) {

  static KnownBeat read(StateReader in) {
    return new KnownBeat(
        StoredValues.readAveraged(in), new Votes(in), new Votes(in), in.readBoolean());
  }

  /** A beat whose own marks have this many votes. */
  static KnownBeat of(AveragedBeat beat, double weight, boolean anchored) {
    var known = new KnownBeat(beat, new Votes(), new Votes(), anchored);
    known.qrsOn.add(beat.marks().qrsOn(), weight);
    known.tOff.add(beat.marks().tOff(), weight);
    return known;
  }

  void save(StateWriter out) {
    StoredValues.writeAveraged(beat, out);
    qrsOn.save(out);
    tOff.save(out);
    out.writeBoolean(anchored);
  }

  KnownBeat with(AveragedBeat remarked) {
    return new KnownBeat(remarked, qrsOn, tOff, anchored);
  }
}
