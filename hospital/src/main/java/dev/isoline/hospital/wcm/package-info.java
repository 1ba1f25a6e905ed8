/** ECG waveforms in IHE PCD-01 messages, as the Waveform Content Module (WCM) lays them out. */
@NullMarked
package dev.isoline.hospital.wcm;

import org.jspecify.annotations.NullMarked;
