package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.MarkCurve;
import dev.isoline.ecg.stage.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Labels unmarked records. A network reads all leads of each window at several speeds, and these
 * readings vote. A record is left out unless most votes agree. A window that is outvoted by its
 * neighbours gets their QT, which teaches the network to agree with itself from window to window.
 */
final class Teacher {

  private static final double[] SPEEDS = {0.9, 1, 1.1};
  private static final double AGREEING_MILLIS = 20;
  private static final double MAJORITY = 0.6;
  private static final double MOST_SPREAD_MILLIS = 60;
  private static final double SURE_OF_P = 0.9;
  private static final double SURE_OF_NO_P = 0.05;

  /** A cart has read all leads too. Further from the vote than this, one of the two is wrong. */
  private static final double MOST_CART_DIFFERENCE_MILLIS = 60;

  private static final double CART_WEIGHT = 0.7;

  /** Only windows at about the same rate have the same QT. */
  private static final double SAME_RATE_SHARE = 0.12;

  private record Vote(Draft window, Marks marks, double pBelief, double tSpreadMillis) {}

  private final List<UnmarkedRecord> records;
  private final List<List<Vote>> votes = new ArrayList<>();
  private final double cartOffsetMillis;

  /** Reads the records of one source. */
  Teacher(Function<Strip, List<MarkCurve>> network, List<UnmarkedRecord> records) {
    this.records = records;
    double[] offsets = new double[records.size()];
    for (int i = 0; i < offsets.length; i++) {
      votes.add(read(network, records.get(i)));
      offsets[i] = records.get(i).cartQtMillis() - qtMillis(votes.get(i));
    }
    cartOffsetMillis = Statistics.median(offsets);
  }

  /** How much longer this source's cart reads than the cardiologists; NaN if it has no cart. */
  double cartOffsetMillis() {
    return cartOffsetMillis;
  }

  /** The model-labelled windows of each record that could be labelled. */
  List<List<MarkedShape>> labelled() {
    List<List<MarkedShape>> labelled = new ArrayList<>();
    for (int i = 0; i < records.size(); i++) {
      UnmarkedRecord record = records.get(i);
      List<Vote> all = votes.get(i);
      double qtMillis = agreedQtMillis(all, record.cartQtMillis() - cartOffsetMillis);
      if (!Double.isNaN(qtMillis)) {
        labelled.add(
            all.stream()
                .map(Vote::window)
                .distinct()
                .map(window -> label(record, window, all, qtMillis))
                .toList());
      }
    }
    return labelled;
  }

  private static double agreedQtMillis(List<Vote> votes, double cartMillis) {
    double voted = qtMillis(votes);
    if (!Double.isNaN(cartMillis)) {
      return Math.abs(cartMillis - voted) <= MOST_CART_DIFFERENCE_MILLIS
          ? voted + CART_WEIGHT * (cartMillis - voted)
          : Double.NaN;
    }
    long agreeing =
        votes.stream()
            .filter(vote -> Math.abs(vote.marks().qtMillis() - voted) <= AGREEING_MILLIS)
            .count();
    return agreeing >= MAJORITY * votes.size()
            && median(votes, Vote::tSpreadMillis) <= MOST_SPREAD_MILLIS
        ? voted
        : Double.NaN;
  }

  private static MarkedShape label(
      UnmarkedRecord record, Draft window, List<Vote> all, double qtMillis) {
    List<Vote> own = all.stream().filter(vote -> vote.window().equals(window)).toList();
    double[] millis = new double[Marks.NONE.toArray().length];
    Arrays.setAll(millis, mark -> median(own, vote -> vote.marks().toArray()[mark]));
    Marks read = Marks.of(millis);
    double tOff = read.qrsOn() + qtMillis;
    double tPeak = read.tPeak() < tOff - AGREEING_MILLIS ? read.tPeak() : Double.NaN;
    Marks marks =
        new Marks(read.pOn(), read.pPeak(), read.pOff(), read.qrsOn(), read.qrsOff(), tPeak, tOff);
    double pBelief = record.fibrillating() ? 0 : median(all, Vote::pBelief);
    boolean hasP = pBelief >= SURE_OF_P && read.pOn() < read.pOff() && read.prMillis() > 0;
    return new MarkedShape(
        List.of(
            new Draft(
                window.leads(),
                hasP ? marks : marks.withoutP(),
                pBelief <= SURE_OF_NO_P,
                window.rrBeforeMillis(),
                window.rrAfterMillis())),
        record.leadII());
  }

  private static List<Vote> read(Function<Strip, List<MarkCurve>> network, UnmarkedRecord record) {
    double rrMillis = median(record.windows(), Draft::rrAfterMillis);
    List<Vote> votes = new ArrayList<>();
    for (Draft window : record.windows()) {
      if (Math.abs(window.rrAfterMillis() / rrMillis - 1) > SAME_RATE_SHARE) {
        continue;
      }
      for (double speed : SPEEDS) {
        List<MarkCurve> curves = network.apply(window.strip(speed));
        if (!curves.isEmpty()) {
          double[] millis = curves.stream().mapToDouble(curve -> curve.millis() * speed).toArray();
          votes.add(
              new Vote(
                  window,
                  Marks.of(millis),
                  curves.get(1).presence(),
                  curves.get(curves.size() - 1).spreadMillis()));
        }
      }
    }
    return votes;
  }

  private static double qtMillis(List<Vote> votes) {
    return median(votes, vote -> vote.marks().qtMillis());
  }

  private static <T> double median(List<T> items, ToDoubleFunction<T> value) {
    return Statistics.median(items.stream().mapToDouble(value).toArray());
  }
}
