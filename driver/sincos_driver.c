#include "sincos_driver.h"

#define AT(name) SINCOS_AXI__##name##_addr
#define MASK(name) ((uint32_t)SINCOS_AXI__##name##_bm)
#define FIELD(word, name) (((word) & MASK(name)) >> SINCOS_AXI__##name##_bp)
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define FORMAT UINT32_C(0x53434332)       /* SCC2 in ASCII */
#define FIRST_FORMAT UINT32_C(0x53434331) /* SCC1 lacks the MOUNTING */

enum { SAMPLE_WORDS = 8, PARAMETERS = 7, WORDS_PER_NODE = 5, LINE_PARAM = 5, REVOLUTION_PARAM = 6 };

/* The settings that a calibration depends on. */
static const uint32_t SETTINGS[] = {AT(INDEX_PHASE), AT(HARMONIC_ENABLE), AT(SKEW), AT(LINE_LEARN)};

/* How the encoder sits on its motor. A part of 0 is in every build. */
static const struct {
    uint32_t offset, mask, part;
} MOUNTING[] = {
    {AT(CONTROL), MASK(CONTROL__INVERT_INDEX) | MASK(CONTROL__INVERT_DIRECTION), 0},
    {AT(MECHANICAL_OFFSET), UINT32_MAX, MASK(PARTS__MECHANICAL)},
    {AT(POLE_PAIRS), UINT32_MAX, MASK(PARTS__COMMUTATION)},
    {AT(ELECTRICAL_OFFSET), UINT32_MAX, MASK(PARTS__COMMUTATION)},
};

/* Where each part of a saved calibration starts. The mounting and the CRC follow the tables. */
enum {
    SAVED_FORMAT,
    SAVED_LENGTH,
    SAVED_BUILD,
    SAVED_FREEZE = SAVED_BUILD + 4,
    SAVED_SETTINGS,
    SAVED_PARAMETERS = SAVED_SETTINGS + COUNT(SETTINGS),
    SAVED_ANCHOR = SAVED_PARAMETERS + PARAMETERS,
    SAVED_TABLES
};

const char *sincos_result_text(sincos_result result)
{
    switch (result) {
    case SINCOS_OK: return "done";
    case SINCOS_NOT_FOUND: return "no sincos_axi answers at this address";
    case SINCOS_OTHER_VERSION: return "the core and the driver are of different versions";
    case SINCOS_NOT_BUILT: return "the core was built without this part";
    case SINCOS_NOT_READY: return "no sample has been captured, or the save is still running";
    case SINCOS_TOO_SHORT: return "the buffer is shorter than the calibration";
    case SINCOS_DAMAGED: return "the calibration is blank or damaged";
    case SINCOS_OTHER_BUILD: return "the calibration is of a core with other parameters";
    case SINCOS_NOT_LOCKED: return "the core has not locked, so it has no calibration";
    case SINCOS_LINK_FAILED: return "an access over SPI was refused, or went wrong";
    case SINCOS_FLASH_FAILED: return "the flash did not take the image";
    }
    return "unknown result";
}

/* ---- The bus */

static uint32_t read_mapped(void *base, uint32_t offset)
{
    return sincos_axi_read(base, offset);
}

static void write_mapped(void *base, uint32_t offset, uint32_t word)
{
    sincos_axi_write(base, offset, word);
}

sincos_bus sincos_mapped(void *base)
{
    sincos_bus bus = {read_mapped, write_mapped, base};
    return bus;
}

enum { READ = 0x3, WRITE = 0x5, DONE = 0x9, DAMAGED = 0xC, FRAME = 8, TRIES = 3, POLLS = 1000 };

/* CRC-16/CCITT-FALSE. Over a whole frame it is 0. */
static uint32_t frame_crc(const uint8_t *frame, int count)
{
    uint32_t crc = 0xFFFF;
    for (int n = 0; n < count; n++) {
        crc ^= (uint32_t)frame[n] << 8;
        for (int bit = 0; bit < 8; bit++) crc = crc << 1 ^ (crc >> 15 & 1) * UINT32_C(0x11021);
    }
    return crc;
}

/* Sends a frame until the encoder listens: while it is busy, it sends zeros. Returns the head and
 * the word of its reply to the frame before, or 0 if that is damaged. */
static uint64_t exchange(const sincos_spi *spi, uint32_t head, uint32_t word)
{
    uint8_t frame[FRAME];
    uint64_t reply = 0;
    for (int polls = 0; polls < POLLS && !reply; polls++) {
        for (int n = 0; n < 2; n++) frame[n] = (uint8_t)(head >> 8 * (1 - n));
        for (int n = 2; n < 6; n++) frame[n] = (uint8_t)(word >> 8 * (5 - n));
        uint32_t crc = frame_crc(frame, 6);
        frame[6] = (uint8_t)(crc >> 8 & 0xFF);
        frame[7] = (uint8_t)(crc & 0xFF);
        spi->exchange(spi->context, frame);
        for (int n = 0; n < FRAME; n++) reply = reply << 8 | frame[n];
    }
    return frame_crc(frame, FRAME) ? 0 : reply >> 16;
}

static uint32_t transfer(sincos_spi *spi, uint32_t kind, uint32_t offset, uint32_t word)
{
    for (int tries = 0; tries < TRIES && !spi->failed; tries++) {
        exchange(spi, kind << 12 | offset, word);
        uint64_t reply = exchange(spi, 0, 0);
        if (reply >> 32 == ((uint32_t)DONE << 12 | offset)) return (uint32_t)reply;
        /* Only a request that is known to have done nothing can be sent again. */
        if (reply >> 44 != DAMAGED) break;
    }
    spi->failed = true;
    return UINT32_MAX;
}

static uint32_t read_spi(void *spi, uint32_t offset)
{
    return transfer(spi, READ, offset, 0);
}

static void write_spi(void *spi, uint32_t offset, uint32_t word)
{
    transfer(spi, WRITE, offset, word);
}

sincos_bus sincos_over_spi(sincos_spi *spi)
{
    sincos_bus bus = {read_spi, write_spi, spi};
    spi->failed = false;
    return bus;
}

static sincos_spi *spi_of(const sincos_device *device)
{
    return device->bus.read == read_spi ? device->bus.context : NULL;
}

/* What was read means nothing once the link has failed. */
static sincos_result unless_failed(const sincos_device *device, sincos_result result)
{
    return spi_of(device) && spi_of(device)->failed ? SINCOS_LINK_FAILED : result;
}

static bool has(const sincos_device *device, uint32_t parts)
{
    return (device->parts & parts) == parts;
}

uint32_t sincos_get(const sincos_device *device, uint32_t offset)
{
    return device->bus.read(device->bus.context, offset);
}

void sincos_set(const sincos_device *device, uint32_t offset, uint32_t word)
{
    device->bus.write(device->bus.context, offset, word);
}

/* In rising order, since reading the first word of a group takes the copy of them all. */
static void get_group(const sincos_device *device, uint32_t first, uint32_t *words, uint32_t count)
{
    for (uint32_t n = 0; n < count; n++) words[n] = sincos_get(device, first + 4 * n);
}

sincos_result sincos_identify(sincos_device *device, sincos_bus bus)
{
    device->bus = bus;
    if (spi_of(device)) spi_of(device)->failed = false;
    if (sincos_get(device, AT(ID)) != SINCOS_AXI__ID__VALUE_reset) return SINCOS_NOT_FOUND;
    uint32_t version = sincos_get(device, AT(VERSION));
    if (FIELD(version, VERSION__MAJOR) != SINCOS_AXI__VERSION__MAJOR_reset ||
        FIELD(version, VERSION__MINOR) != SINCOS_AXI__VERSION__MINOR_reset)
        return unless_failed(device, SINCOS_OTHER_VERSION);
    device->build_info = sincos_get(device, AT(BUILD_INFO));
    device->parts = sincos_get(device, AT(PARTS));
    device->lines = sincos_get(device, AT(LINES));
    device->nodes = sincos_get(device, AT(NODES));
    device->angle_nodes = sincos_get(device, AT(ANGLE_NODES));
    return unless_failed(device, SINCOS_OK);
}

/* ---- Samples */

#define WORD_OF(words, group, name) (words)[(AT(group##__##name) - AT(group##__ANGLE)) / 4]

/* C leaves a cast of a value that does not fit to the compiler. */
static int32_t as_signed(uint32_t word)
{
    return word >> 31 ? -(int32_t)~word - 1 : (int32_t)word;
}

/* Every kind of sample has these words in the same places. */
static sincos_position position_of(const uint32_t *words)
{
    sincos_position position;
    position.count = as_signed(WORD_OF(words, NOW, COUNT_HIGH)) * (INT64_C(1) << 32) +
                     WORD_OF(words, NOW, COUNT_LOW);
    position.angle = WORD_OF(words, NOW, ANGLE);
    position.velocity = as_signed(WORD_OF(words, NOW, VELOCITY));
    position.status = WORD_OF(words, NOW, STATUS);
    position.serial = WORD_OF(words, NOW, SERIAL);
    return position;
}

static void read_sample(const sincos_device *device, uint32_t first, sincos_sample *sample)
{
    uint32_t words[SAMPLE_WORDS];
    get_group(device, first, words, SAMPLE_WORDS);
    sample->position = position_of(words);
    sample->turns = as_signed(WORD_OF(words, NOW, TURNS));
    sample->mechanical_angle = WORD_OF(words, NOW, MECHANICAL_ANGLE);
}

void sincos_read(const sincos_device *device, sincos_sample *sample)
{
    read_sample(device, AT(NOW__ANGLE), sample);
}

sincos_result sincos_read_filtered(const sincos_device *device, sincos_filtered *sample)
{
    uint32_t words[SAMPLE_WORDS];
    if (!has(device, MASK(PARTS__FILTER))) return SINCOS_NOT_BUILT;
    get_group(device, AT(FILTERED__ANGLE), words, SAMPLE_WORDS);
    sample->position = position_of(words);
    sample->spikes = WORD_OF(words, FILTERED, SPIKES);
    sample->action = WORD_OF(words, FILTERED, ACTION);
    return unless_failed(device, SINCOS_OK);
}

static sincos_result take_capture(const sincos_device *device, uint32_t first,
                                  sincos_sample *sample)
{
    if (!has(device, MASK(PARTS__CAPTURE))) return SINCOS_NOT_BUILT;
    if (!(sincos_get(device, AT(EVENTS)) & MASK(EVENTS__CAPTURED))) return SINCOS_NOT_READY;
    read_sample(device, first, sample);
    sincos_set(device, AT(EVENTS), MASK(EVENTS__CAPTURED));
    return unless_failed(device, SINCOS_OK);
}

sincos_result sincos_read_captured(const sincos_device *device, sincos_sample *sample)
{
    return take_capture(device, AT(CAPTURED__ANGLE), sample);
}

sincos_result sincos_read_instant(const sincos_device *device, sincos_sample *sample)
{
    if (!has(device, MASK(PARTS__INSTANT))) return SINCOS_NOT_BUILT;
    read_sample(device, AT(INSTANT__ANGLE), sample);
    return unless_failed(device, SINCOS_OK);
}

sincos_result sincos_read_strobed(const sincos_device *device, sincos_sample *sample)
{
    if (!has(device, MASK(PARTS__INSTANT))) return SINCOS_NOT_BUILT;
    return take_capture(device, AT(STROBED__ANGLE), sample);
}

sincos_result sincos_preset(const sincos_device *device, int64_t count, uint32_t angle)
{
    if (!has(device, MASK(PARTS__PRESET))) return SINCOS_NOT_BUILT;
    int64_t lines = device->lines;
    uint64_t line = (uint64_t)((count % lines + lines) % lines);
    sincos_set(device, AT(PRESET_ANGLE), angle);
    sincos_set(device, AT(PRESET_COUNT_LOW), (uint32_t)count);
    sincos_set(device, AT(PRESET_COUNT_HIGH), (uint32_t)((uint64_t)count >> 32));
    sincos_set(device, AT(PRESET_MECHANICAL), (uint32_t)((line << 32 | angle) / device->lines));
    sincos_set(device, AT(COMMAND), MASK(COMMAND__PRESET) | MASK(COMMAND__PLACE));
    return unless_failed(device, SINCOS_OK);
}

/* ---- Faults */

static uint32_t take(const sincos_device *device, uint32_t offset, uint32_t kept)
{
    uint32_t raised = sincos_get(device, offset);
    if (raised & ~kept) sincos_set(device, offset, raised & ~kept);
    return raised;
}

uint32_t sincos_take_faults(const sincos_device *device)
{
    return take(device, AT(FAULTS), MASK(FAULTS__COUNT_DOUBTFUL));
}

uint32_t sincos_take_events(const sincos_device *device)
{
    return take(device, AT(EVENTS), MASK(EVENTS__CAPTURED));
}

void sincos_trust_count(const sincos_device *device)
{
    sincos_set(device, AT(FAULTS), MASK(FAULTS__COUNT_DOUBTFUL));
}

/* ---- Calibration */

/* As zlib's CRC-32 of the words, each with its lowest byte first. */
static uint32_t crc_of(const uint32_t *words, size_t count)
{
    uint32_t crc = UINT32_MAX;
    for (size_t n = 0; n < count; n++) {
        crc ^= words[n];
        for (int bit = 0; bit < 32; bit++) crc = crc >> 1 ^ (crc & 1) * UINT32_C(0xEDB88320);
    }
    return ~crc;
}

/* What gives the words their meaning. The widths and the optional parts do not. */
static void describe_build(const sincos_device *device, uint32_t *words)
{
    words[0] = device->build_info &
               (MASK(BUILD_INFO__IHEC) | MASK(BUILD_INFO__HARMONICS) | MASK(BUILD_INFO__SKEW));
    words[1] = device->lines;
    words[2] = device->nodes;
    words[3] = device->angle_nodes;
}

/* The tables, by the `param` of their first word. */
static const uint32_t TABLES[] = {0, LINE_PARAM, REVOLUTION_PARAM};

static uint32_t table_words(const sincos_device *device, uint32_t param)
{
    if (param == LINE_PARAM) return FIELD(device->angle_nodes, ANGLE_NODES__LINE);
    if (param == REVOLUTION_PARAM) return FIELD(device->angle_nodes, ANGLE_NODES__REVOLUTION);
    return WORDS_PER_NODE * device->nodes;
}

/* Points table_data at a table, unless it is not built, and gives the number of its words. */
static uint32_t open_table(const sincos_device *device, uint32_t param)
{
    uint32_t count = table_words(device, param);
    if (count) sincos_set(device, AT(TABLE_ADDRESS), param << SINCOS_AXI__TABLE_ADDRESS__PARAM_bp);
    return count;
}

size_t sincos_calibration_words(const sincos_device *device)
{
    size_t count = SAVED_TABLES + COUNT(MOUNTING) + 1;
    for (size_t n = 0; n < COUNT(TABLES); n++) count += table_words(device, TABLES[n]);
    return count;
}

sincos_result sincos_save(const sincos_device *device, uint32_t *words, size_t room)
{
    size_t length = sincos_calibration_words(device), next = SAVED_TABLES;
    if (room < length) return SINCOS_TOO_SHORT;
    if (!sincos_get(device, AT(CALIBRATED))) return SINCOS_NOT_LOCKED;
    words[SAVED_FORMAT] = FORMAT;
    words[SAVED_LENGTH] = (uint32_t)length;
    describe_build(device, words + SAVED_BUILD);
    words[SAVED_FREEZE] = sincos_get(device, AT(FREEZE));

    sincos_set(device, AT(FREEZE), 1); /* so that the tables and the parameters belong together */
    for (size_t n = 0; n < COUNT(SETTINGS); n++)
        words[SAVED_SETTINGS + n] = sincos_get(device, SETTINGS[n]);
    get_group(device, AT(CAL_OFFSET_SIN), words + SAVED_PARAMETERS, PARAMETERS);
    words[SAVED_ANCHOR] = sincos_get(device, AT(CAL_ANCHOR));
    for (size_t n = 0; n < COUNT(TABLES); n++)
        for (uint32_t left = open_table(device, TABLES[n]); left; left--)
            words[next++] = sincos_get(device, AT(TABLE_DATA));
    sincos_set(device, AT(FREEZE), words[SAVED_FREEZE]);
    for (size_t n = 0; n < COUNT(MOUNTING); n++)
        words[next++] = has(device, MOUNTING[n].part) ? sincos_get(device, MOUNTING[n].offset) : 0;

    /* Words from a link that has failed must not pass for a calibration. */
    sincos_result result = unless_failed(device, SINCOS_OK);
    words[next] = crc_of(words, next) ^ (result != SINCOS_OK);
    return result;
}

static sincos_result check(const sincos_device *device, const uint32_t *words, size_t length)
{
    uint32_t build[SAVED_FREEZE - SAVED_BUILD];
    if (length <= SAVED_TABLES) return SINCOS_TOO_SHORT;
    uint32_t saved = words[SAVED_LENGTH];
    bool is_first = words[SAVED_FORMAT] == FIRST_FORMAT;
    if (words[SAVED_FORMAT] != FORMAT && !is_first) return SINCOS_DAMAGED;
    if (saved <= SAVED_TABLES) return SINCOS_DAMAGED;
    if (saved <= length && crc_of(words, saved - 1) != words[saved - 1]) return SINCOS_DAMAGED;
    describe_build(device, build);
    for (size_t n = 0; n < COUNT(build); n++)
        if (words[SAVED_BUILD + n] != build[n]) return SINCOS_OTHER_BUILD;
    if (saved + is_first * COUNT(MOUNTING) != sincos_calibration_words(device))
        return SINCOS_DAMAGED;
    return saved > length ? SINCOS_TOO_SHORT : SINCOS_OK;
}

sincos_result sincos_restore(const sincos_device *device, const uint32_t *words, size_t length)
{
    size_t next = SAVED_TABLES;
    sincos_result result = check(device, words, length);
    if (result != SINCOS_OK) return result;

    sincos_set(device, AT(FREEZE), 1);
    for (size_t n = 0; n < COUNT(SETTINGS); n++)
        sincos_set(device, SETTINGS[n], words[SAVED_SETTINGS + n]);
    for (size_t n = 0; n < COUNT(TABLES); n++)
        for (uint32_t left = open_table(device, TABLES[n]); left; left--)
            sincos_set(device, AT(TABLE_DATA), words[next++]);
    for (uint32_t n = 0; n < PARAMETERS; n++)
        sincos_set(device, AT(LOAD_OFFSET_SIN) + 4 * n, words[SAVED_PARAMETERS + n]);
    sincos_set(device, AT(COMMAND), MASK(COMMAND__LOAD));
    if (words[SAVED_ANCHOR] & MASK(CAL_ANCHOR__TABLE_ACTIVE)) {
        sincos_set(device, AT(LOAD_ANCHOR), words[SAVED_ANCHOR]);
        sincos_set(device, AT(COMMAND), MASK(COMMAND__LOAD_TABLE));
    }
    for (size_t n = 0; n < COUNT(MOUNTING) && words[SAVED_FORMAT] == FORMAT; n++) {
        if (!has(device, MOUNTING[n].part)) continue;
        uint32_t kept = sincos_get(device, MOUNTING[n].offset) & ~MOUNTING[n].mask;
        sincos_set(device, MOUNTING[n].offset, kept | (words[next + n] & MOUNTING[n].mask));
    }
    sincos_set(device, AT(FREEZE), words[SAVED_FREEZE]);
    return unless_failed(device, SINCOS_OK);
}

/* ---- The flash */

sincos_result sincos_start_flash_save(const sincos_device *device)
{
    /* Only sincos_axi has a memory-mapped bus, and to ask it for `flash` is a bus fault. */
    if (device->bus.read == read_mapped) return SINCOS_NOT_BUILT;
    if (!FIELD(sincos_get(device, AT(FLASH)), FLASH__SLOT_SECTORS)) return SINCOS_NOT_BUILT;
    sincos_set(device, AT(COMMAND), MASK(COMMAND__SAVE));
    return unless_failed(device, SINCOS_OK);
}

sincos_result sincos_flash_save_result(const sincos_device *device)
{
    if (device->bus.read == read_mapped) return SINCOS_NOT_BUILT;
    uint32_t flash = sincos_get(device, AT(FLASH));
    sincos_result result = flash & MASK(FLASH__SAVED)     ? SINCOS_OK
                           : flash & MASK(FLASH__REFUSED) ? SINCOS_NOT_LOCKED
                           : flash & MASK(FLASH__FAILED)  ? SINCOS_FLASH_FAILED
                                                          : SINCOS_NOT_READY;
    return unless_failed(device, result);
}
