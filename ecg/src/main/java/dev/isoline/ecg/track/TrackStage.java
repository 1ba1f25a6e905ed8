package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Tracking;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.beat.Engines;
import dev.isoline.ecg.engine.Estimate;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Survey;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the engine's marks of each window with those that the patient's history supports: see
 * {@link QtTracker}. It also applies a clinician's calipers and fixed lead, and notices a change of
 * leads. All its state belongs to the stay, and none to the bed.
 */
public final class TrackStage implements Stage {

  /** How many corrections can be undone in a row. */
  private static final int MOST_ANCHORS = 5;

  /** Half the 90 % interval of a clinician's own calipers. */
  private static final double ANCHORED_SPREAD_MILLIS = 20;

  private static final double CARRY_SPREADS = 2;

  private final Models models;
  private final QtTracker tracker;
  private final LastBeat last;
  private final List<Anchor> anchors = new ArrayList<>();
  private @Nullable String qtLead;
  private boolean anchorHolds;
  private int readWith;

  /** A window's beats come just before it and in the same call, so none is held in saved state. */
  private final List<Beat> beats = new ArrayList<>();

  public TrackStage(Models models) {
    this.models = models;
    tracker = new QtTracker();
    last = new LastBeat();
  }

  public TrackStage(StateReader in, Models models) {
    this.models = models;
    tracker = new QtTracker(in);
    last = new LastBeat(in);
    for (int left = in.readInt(); left > 0; left--) {
      anchors.add(Anchor.read(in));
    }
    qtLead = StoredValues.readOptional(in, StateReader::readString);
    anchorHolds = in.readBoolean();
    readWith = in.readInt();
  }

  @Override
  public void save(StateWriter out) {
    tracker.save(out);
    last.save(out);
    out.writeInt(anchors.size());
    anchors.forEach(anchor -> anchor.save(out));
    StoredValues.writeOptional(out, qtLead, (lead, state) -> state.writeString(lead));
    out.writeBoolean(anchorHolds).writeInt(readWith);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Message.Measured measured && measured.event() instanceof Beat beat) {
      beats.add(beat);
    } else if (message instanceof Survey survey) {
      Message.Tracked tracked = track(survey, parameters);
      beats.forEach(beat -> next.accept(new Message.Measured(moved(beat, survey, tracked))));
      beats.clear();
      next.accept(tracked);
    } else if (message instanceof Message.Backfill backfill) {
      next.accept(backfill.with(TrackStage.class, this::save));
    } else if (message instanceof Message.Correct correction) {
      correct(correction);
    } else if (message instanceof Message.UndoCorrection undo) {
      Anchor newest = newestAnchor();
      anchors.removeIf(anchor -> anchor.correction().id().equals(undo.id()));
      if (newest != null && newest.correction().id().equals(undo.id())) {
        startFromNewestAnchor();
      }
    } else if (message instanceof Message.SetQtLead fixed) {
      qtLead = fixed.lead();
      tracker.forgetReadings();
      last.forgetQt();
    } else {
      next.accept(message);
    }
  }

  private void correct(Message.Correct correction) {
    if (anchors.stream().noneMatch(anchor -> anchor.correction().id().equals(correction.id()))) {
      anchors.add(new Anchor(correction));
      if (anchors.size() > MOST_ANCHORS) {
        anchors.remove(0);
      }
      startFromNewestAnchor();
    }
  }

  private void startFromNewestAnchor() {
    tracker.forget();
    last.forgetQt();
    Anchor anchor = newestAnchor();
    anchorHolds = anchor != null;
    if (anchor != null && anchor.hasTEnd()) {
      tracker.anchor(anchor.correction().marked());
    }
  }

  private @Nullable Anchor newestAnchor() {
    return anchors.isEmpty() ? null : anchors.get(anchors.size() - 1);
  }

  private Message.Tracked track(Survey survey, ParameterSet parameters) {
    AveragedBeat averaged = survey.averaged();
    if (averaged == null || Double.isNaN(averaged.marks().qrsMillis())) {
      return new Message.Tracked(survey, tracking(List.of(), false));
    }
    if (readWith != parameters.hashCode()) {
      readWith = parameters.hashCode();
      tracker.forgetReadings();
      last.forgetQt();
    }
    AveragedBeat beat = MeasuredLeads.measured(averaged, qtLead);
    Status status = survey.status();
    double spread = survey.qtSpreadMillis();
    if (status == Status.OK
        && averaged.leads().size() > 1
        && beat.leads().equals(Collections.singletonList(qtLead))) {
      Estimate alone = estimate(beat, parameters);
      spread = alone.qtSpreadMillis();
      beat = beat.with(beat.marks().withQt(beat.marks().qrsOn(), alone.marks().tOff()));
      if (!(beat.marks().qtMillis() > 0) || spread > parameters.get(AutoParameters.MAX_QT_SPREAD)) {
        status = Status.UNCERTAIN;
      }
    }
    Anchor anchor = newestAnchor();
    if (anchor != null) {
      AveragedBeat marked = MeasuredLeads.measured(anchor.correction().marked(), qtLead);
      beat = beat.with(anchor.adjust(beat, estimate(marked, parameters).marks()));
    }
    if (anchor != null && anchor.withholds(beat)) {
      anchorHolds = true;
      Survey withheld = survey.with(Status.UNCERTAIN, beat.marks().withoutT(), Double.NaN);
      return new Message.Tracked(withheld, tracking(beat.leads(), false));
    }
    if (status != Status.OK) {
      beat = beat.with(beat.marks().withoutT());
    }
    boolean changed = status == Status.OK && last.hadOtherLeadsThan(beat);
    double earlierQt = last.recentQtMillis(survey.startMicros());
    boolean anchored = anchorHolds && anchor != null && anchor.hasTEnd();
    // An engine that is sure of another QT is believed: this may be another beat, not another lead.
    double reach = anchored ? Double.POSITIVE_INFINITY : CARRY_SPREADS * spread;
    if (changed && Math.abs(earlierQt - beat.marks().qtMillis()) < reach) {
      tracker.carry(beat, earlierQt, anchored);
    }
    QtTracker.Result result = tracker.follow(beat, spread);
    Marks marks = result.marks();
    if (Double.isNaN(marks.tOff())
        || status == Status.RATE_TOO_HIGH
        || (status == Status.FLAT_T && !result.anchored())) {
      return new Message.Tracked(
          survey.with(status, marks.withoutT(), spread), tracking(beat.leads(), false));
    }
    anchorHolds = result.anchored();
    double qtMillis = last.steadied(beat, marks.qtMillis(), survey.startMicros());
    if (Double.isNaN(qtMillis)) {
      return new Message.Tracked(
          survey.with(Status.UNCERTAIN, marks.withoutT(), spread), tracking(beat.leads(), false));
    }
    marks = marks.withQt(marks.qrsOn(), marks.qrsOn() + qtMillis);
    last.remember(beat.with(marks), beat.marks().qtMillis(), survey.endMicros(), changed);
    // A reading that was outvoted may yet be the right one, so the ± reaches to it.
    double outvoted = Math.abs(marks.qtMillis() - beat.marks().qtMillis());
    double doubt = outvoted > spread ? outvoted : spread;
    return new Message.Tracked(
        survey.with(Status.OK, marks, anchorHolds ? ANCHORED_SPREAD_MILLIS : doubt),
        tracking(beat.leads(), changed));
  }

  private Estimate estimate(AveragedBeat beat, ParameterSet parameters) {
    return Engines.delineator(parameters, models).estimate(beat.strip(), parameters);
  }

  private Tracking tracking(List<String> measured, boolean changed) {
    Anchor anchor = newestAnchor();
    return new Tracking(
        measured, changed, qtLead, anchor == null ? null : anchor.summary(anchorHolds));
  }

  /** A beat that got its marks from the average follows the average's marks. */
  private Beat moved(Beat beat, Survey survey, Message.Tracked tracked) {
    AveragedBeat before = survey.averaged();
    AveragedBeat after = tracked.survey().averaged();
    // Only an engine that gives a ± marks the average and not each beat.
    boolean fromAverage = !Double.isNaN(survey.qtSpreadMillis()) || !anchors.isEmpty();
    if (before == null || after == null || !fromAverage || beat.kind() == Beat.Kind.ECTOPIC) {
      return beat;
    }
    double[] marks = beat.marks().toArray();
    double[] from = before.marks().toArray();
    double[] to = after.marks().toArray();
    for (int i = 0; i < marks.length; i++) {
      marks[i] += Double.isNaN(from[i]) ? 0 : to[i] - from[i];
    }
    return beat.with(Marks.of(marks));
  }
}
