package dev.isoline.ward.internal.state;

import java.util.List;

/**
 * What differs from an earlier revision of the ward: each bed and alert once, as it now is.
 *
 * @param reset the earlier revision is of no use, so this is every bed and every open alert
 */
public record Changes(long revision, boolean reset, List<BedStatus> beds, List<AlertCase> alerts) {}
