package dev.isoline.ward.internal.state;

/**
 * Something that the ward must be told, and that is no alert.
 *
 * @param bed empty when it concerns all beds
 * @param stay the stay to look at; empty if there is none
 */
public record WardNotice(String id, long at, String text, String bed, String unit, String stay) {}
