package dev.isoline.lab.detector;

import static dev.isoline.lab.detector.BeatTrack.samples;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.qrs.BeatJudge;
import dev.isoline.ecg.qrs.LearnedDetector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The questions that the learned detector asks on some scenes, with the right answers. The answers
 * that it gets are the pupil's, so the lessons include what follows from the pupil's own mistakes.
 */
final class LabelledCandidates {

  /** A candidate this near to a beat is that beat; further than the second, it is none. */
  private static final int NEAR = samples(80);

  private static final int FAR = samples(130);
  private static final float TEACHER_ODDS = 3;

  final List<Lesson> shapes = new ArrayList<>();
  final List<Lesson> rhythms = new ArrayList<>();

  /** A question of rhythm has one row of features; one of shape has a row for each lead. */
  record Lesson(float[][] features, boolean beat) {}

  /** Runs the detector on a scene; with no pupil yet, it is told the truth. */
  void gather(BeatTrack scene, @Nullable BeatJudge pupil) {
    var examiner = new Examiner(scene, pupil);
    var detector = new LearnedDetector(scene.microvolts().length, examiner);
    scene.blocks().forEach(block -> detector.accept(block, ParameterSet.defaults(), examiner));
    detector.finish(ParameterSet.defaults(), examiner);
  }

  private final class Examiner implements BeatJudge, LongConsumer {
    private final BeatTrack scene;
    private final @Nullable BeatJudge pupil;
    private int lastBeatFound = -1;

    Examiner(BeatTrack scene, @Nullable BeatJudge pupil) {
      this.scene = scene;
      this.pupil = pupil;
    }

    @Override
    public float byShape(long index, float[][] featuresByLead) {
      long distance = distanceToBeat(index);
      if (isKnown(index) && (distance <= NEAR || distance > FAR)) {
        shapes.add(new Lesson(featuresByLead, distance <= NEAR));
      }
      return pupil == null ? teacher(distance <= NEAR) : pupil.byShape(index, featuresByLead);
    }

    @Override
    public float byRhythm(long index, float[] features) {
      boolean beat = distanceToBeat(index) <= FAR && scene.nearestBeat(index) != lastBeatFound;
      if (pupil == null) {
        return teacher(beat);
      }
      if (isKnown(index)) {
        rhythms.add(new Lesson(new float[][] {features}, beat));
      }
      return pupil.byRhythm(index, features);
    }

    @Override
    public void accept(long mark) {
      if (distanceToBeat(mark) <= samples(150)) {
        lastBeatFound = scene.nearestBeat(mark);
      }
    }

    /** A complex that the scene's edge has cut is neither a beat nor none. */
    private boolean isKnown(long index) {
      return index > NEAR && index < scene.length() - NEAR && scene.known().get((int) index);
    }

    private long distanceToBeat(long index) {
      int nearest = scene.nearestBeat(index);
      return nearest < 0 ? Long.MAX_VALUE : Math.abs(scene.beats()[nearest] - index);
    }

    private static float teacher(boolean beat) {
      return beat ? TEACHER_ODDS : -TEACHER_ODDS;
    }
  }
}
