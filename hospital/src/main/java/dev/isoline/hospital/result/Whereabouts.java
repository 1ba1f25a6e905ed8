package dev.isoline.hospital.result;

import java.util.List;

/**
 * Whom and which bed a message is about. What is not known is empty text.
 *
 * @param patient the patient's identifier; empty when nobody is admitted
 * @param authority who gave out that identifier
 * @param visit the visit number
 * @param location point of care, room, bed and facility, if the hospital's feed named the bed
 * @param label the bed's name on the ward's page
 */
public record Whereabouts(
    String patient,
    String authority,
    String visit,
    String bed,
    List<String> location,
    String label) {}
