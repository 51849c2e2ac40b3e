/* A C99 driver for sincos_axi, and for sincos_encoder over SPI. It allocates nothing, and reaches
 * each register as one 32-bit word. Calls on one device must not interrupt each other. docs/axi.md
 * has the details. */

#ifndef SINCOS_DRIVER_H
#define SINCOS_DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sincos_axi.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    SINCOS_OK,
    SINCOS_NOT_FOUND,
    SINCOS_OTHER_VERSION,
    SINCOS_NOT_BUILT,
    SINCOS_NOT_READY,
    SINCOS_TOO_SHORT,
    SINCOS_DAMAGED,
    SINCOS_OTHER_BUILD,
    SINCOS_NOT_LOCKED,
    SINCOS_LINK_FAILED,
    SINCOS_FLASH_FAILED
} sincos_result;

/* The way to the registers. An offset is one of the header's _addr values. */
typedef struct {
    uint32_t (*read)(void *context, uint32_t offset);
    void (*write)(void *context, uint32_t offset, uint32_t word);
    void *context;
} sincos_bus;

/* Fill in the first two. `exchange` lowers CS, trades eight bytes in place, and raises CS. */
typedef struct {
    void (*exchange)(void *context, uint8_t frame[8]);
    void *context;
    /* An access was refused, or went wrong. From then until sincos_identify nothing is sent, and
     * every word reads as all ones, which is every fault. */
    bool failed;
} sincos_spi;

/* Filled by sincos_identify, from the registers of these names. */
typedef struct {
    sincos_bus bus;
    uint32_t build_info, parts, lines, nodes, angle_nodes;
} sincos_device;

/* The position is count + angle / 2^32 lines. */
typedef struct {
    int64_t count;
    uint32_t angle;
    int32_t velocity; /* in 2^-31 line per sample, or 2^-23 with COMPARATORS */
    uint32_t status;  /* SINCOS_AXI__NOW__STATUS__*; its low byte is SINCOS_AXI__FAULTS__* */
    uint32_t serial;
} sincos_position;

typedef struct {
    sincos_position position;
    int32_t turns;
    uint32_t mechanical_angle; /* 2^32 per turn */
} sincos_sample;

typedef struct {
    sincos_position position;
    uint32_t spikes;
    uint32_t action; /* SINCOS_AXI__FILTERED__ACTION__* */
} sincos_filtered;

const char *sincos_result_text(sincos_result result);

/* The bus of a core that is mapped, uncached, at this address. */
sincos_bus sincos_mapped(void *base);

/* The bus of a sincos_encoder with WITH_SPI. It keeps the pointer. */
sincos_bus sincos_over_spi(sincos_spi *spi);

/* Call it first. It writes nothing. */
sincos_result sincos_identify(sincos_device *device, sincos_bus bus);

/* Any one register. */
uint32_t sincos_get(const sincos_device *device, uint32_t offset);
void sincos_set(const sincos_device *device, uint32_t offset, uint32_t word);

/* All the words that each of these gives belong to one sample. */
void sincos_read(const sincos_device *device, sincos_sample *sample);
sincos_result sincos_read_filtered(const sincos_device *device, sincos_filtered *sample);
/* SINCOS_NOT_READY until a strobe has come. Reading the sample re-arms the capture. */
sincos_result sincos_read_captured(const sincos_device *device, sincos_sample *sample);
/* As sincos_read and sincos_read_captured, with the position of the moment of the read, or of the
 * strobe, in place of the last sample's. */
sincos_result sincos_read_instant(const sincos_device *device, sincos_sample *sample);
sincos_result sincos_read_strobed(const sincos_device *device, sincos_sample *sample);

/* Sets the present position, and until the first index the place within the revolution too. */
sincos_result sincos_preset(const sincos_device *device, int64_t count, uint32_t angle);

/* Each returns the sticky bits and clears those that it returns, so none is lost. They leave set
 * count_doubtful, which is for sincos_trust_count, and captured, for sincos_read_captured. */
uint32_t sincos_take_faults(const sincos_device *device);
uint32_t sincos_take_events(const sincos_device *device);
/* Once the axis has been referenced again. */
void sincos_trust_count(const sincos_device *device);

/* A calibration is this many words, with a CRC, to be stored as they are. It holds the pole pairs,
 * the offsets and the inversions too. There is none to save before the core has locked. */
size_t sincos_calibration_words(const sincos_device *device);
sincos_result sincos_save(const sincos_device *device, uint32_t *words, size_t room);
/* If it refuses the words, it has written nothing. `length` may exceed the calibration's. */
sincos_result sincos_restore(const sincos_device *device, const uint32_t *words, size_t length);

/* sincos_encoder only: start a save to its flash, and then ask until it is not SINCOS_NOT_READY. */
sincos_result sincos_start_flash_save(const sincos_device *device);
sincos_result sincos_flash_save_result(const sincos_device *device);

#ifdef __cplusplus
}
#endif

#endif
