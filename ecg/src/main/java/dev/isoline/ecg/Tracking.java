package dev.isoline.ecg;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a window's QT rests on.
 *
 * @param leads the leads that were measured; empty in a window with no averaged beat
 * @param leadsChanged whether they are other leads than before, by their names or by their shape
 * @param qtLead the lead that a clinician has fixed for the QT; null if all leads are used
 * @param correction null if the stay has none
 */
public record Tracking(
    List<String> leads,
    boolean leadsChanged,
    @Nullable String qtLead,
    @Nullable AppliedCorrection correction) {

  public static final Tracking NONE = new Tracking(List.of(), false, null, null);

  public Tracking {
    leads = List.copyOf(leads);
  }
}
