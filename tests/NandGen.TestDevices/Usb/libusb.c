/*
 * A stand-in for libusb-1.0 that touches no hardware. It passes each call to StandInLibUsb.cs through the socket beside it.
 * It is compiled against the real header, which so vouches for the signatures and structures that its callers use.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <libgen.h>
#include <libusb-1.0/libusb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum call { DESCRIBE, OPEN, CLAIM, RELEASE, CONTROL, SUBMIT, CANCEL, REAP };
enum fact { DEVICES, VENDOR, PRODUCT, OUT_ENDPOINT, IN_ENDPOINT, PACKET_BYTES };
enum { MAX_TRANSFERS = 1024, ROOT_HUB = 1 };

struct libusb_device { int address; };

static struct libusb_device devices[] = { { ROOT_HUB }, { 2 }, { 3 }, { 4 } };
static struct libusb_transfer *submitted[MAX_TRANSFERS];
static int peer = -1;
static struct { int result, status, length; unsigned char data[1 << 17]; } answer;

static void receive(void *bytes, int length)
{
    if (length > 0 && recv(peer, bytes, length, MSG_WAITALL) != length)
        abort();
}

static int ask_with(enum call call, int first, int second, int third, const void *data, int length)
{
    int header[] = { call, first, second, third, length };
    if (write(peer, header, sizeof header) < 0 || (length > 0 && write(peer, data, length) != length))
        abort();
    receive(&answer, 3 * sizeof(int));
    receive(answer.data, answer.length);
    return answer.result;
}

static int ask(enum call call, int first) { return ask_with(call, first, 0, 0, NULL, 0); }

int libusb_init(libusb_context **context)
{
    Dl_info self;
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    dladdr(&peer, &self);
    snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", dirname(strdupa(self.dli_fname)));
    if (context)
        *context = (libusb_context *)&peer;
    peer = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return connect(peer, (struct sockaddr *)&address, sizeof address) ? LIBUSB_ERROR_OTHER : 0;
}

void libusb_exit(libusb_context *context) { close(peer); }

ssize_t libusb_get_device_list(libusb_context *context, libusb_device ***list)
{
    int count = 1 + ask(DESCRIBE, DEVICES);
    *list = calloc(count + 1, sizeof **list);
    for (int index = 0; index < count; index++)
        (*list)[index] = &devices[index];
    return count;
}

void libusb_free_device_list(libusb_device **list, int unref) { free(list); }
uint8_t libusb_get_bus_number(libusb_device *device) { return 1; }
uint8_t libusb_get_device_address(libusb_device *device) { return device->address; }
libusb_device *libusb_get_device(libusb_device_handle *handle) { return (libusb_device *)handle; }

int libusb_get_device_descriptor(libusb_device *device, struct libusb_device_descriptor *descriptor)
{
    *descriptor = (struct libusb_device_descriptor){
        .idVendor = device->address == ROOT_HUB ? 0x1d6b : ask(DESCRIBE, VENDOR),
        .idProduct = ask(DESCRIBE, PRODUCT),
        .bcdDevice = 0x0900,
        .bNumConfigurations = 1,
    };
    return 0;
}

int libusb_get_max_packet_size(libusb_device *device, unsigned char endpoint)
{
    return endpoint == ask(DESCRIBE, IN_ENDPOINT) ? ask(DESCRIBE, PACKET_BYTES) : LIBUSB_ERROR_NOT_FOUND;
}

int libusb_get_config_descriptor(libusb_device *device, uint8_t index, struct libusb_config_descriptor **result)
{
    static struct libusb_endpoint_descriptor endpoint;
    static struct libusb_interface_descriptor setting = { .bNumEndpoints = 1, .endpoint = &endpoint };
    static struct libusb_interface interface = { .altsetting = &setting, .num_altsetting = 1 };
    static struct libusb_config_descriptor configuration = { .bNumInterfaces = 1, .bConfigurationValue = 1, .interface = &interface };
    endpoint.wMaxPacketSize = ask(DESCRIBE, PACKET_BYTES);
    *result = &configuration;
    return 0;
}

int libusb_open(libusb_device *device, libusb_device_handle **handle)
{
    *handle = (libusb_device_handle *)device;
    return ask(OPEN, device->address);
}

libusb_device_handle *libusb_open_device_with_vid_pid(libusb_context *context, uint16_t vendor, uint16_t product)
{
    return vendor == ask(DESCRIBE, VENDOR) && product == ask(DESCRIBE, PRODUCT) ? (libusb_device_handle *)&devices[1] : NULL;
}

int libusb_claim_interface(libusb_device_handle *handle, int number) { return ask(CLAIM, number); }
int libusb_release_interface(libusb_device_handle *handle, int number) { return ask(RELEASE, number); }

int libusb_control_transfer(libusb_device_handle *handle, uint8_t type, uint8_t request, uint16_t value, uint16_t index,
                            unsigned char *data, uint16_t length, unsigned int timeout)
{
    return type == LIBUSB_REQUEST_TYPE_VENDOR && length == 0 ? ask_with(CONTROL, request, value, index, NULL, 0) : LIBUSB_ERROR_PIPE;
}

struct libusb_transfer *libusb_alloc_transfer(int packets) { return calloc(1, sizeof(struct libusb_transfer)); }

static int find(struct libusb_transfer *transfer)
{
    for (int id = 0; id < MAX_TRANSFERS; id++)
        if (submitted[id] == transfer)
            return id;
    return LIBUSB_ERROR_NOT_FOUND;
}

void libusb_free_transfer(struct libusb_transfer *transfer)
{
    if (transfer && find(transfer) >= 0)
        abort();
    free(transfer);
}

int libusb_submit_transfer(struct libusb_transfer *transfer)
{
    int id = find(NULL), sent = transfer->endpoint & LIBUSB_ENDPOINT_IN ? 0 : transfer->length;
    if (id < 0 || find(transfer) >= 0 || transfer->type != LIBUSB_TRANSFER_TYPE_BULK || !transfer->dev_handle || transfer->flags)
        return LIBUSB_ERROR_INVALID_PARAM;
    int result = ask_with(SUBMIT, id, transfer->endpoint, transfer->length, transfer->buffer, sent);
    submitted[id] = result == 0 ? transfer : NULL;
    return result;
}

int libusb_cancel_transfer(struct libusb_transfer *transfer)
{
    return find(transfer) < 0 ? LIBUSB_ERROR_NOT_FOUND : ask(CANCEL, find(transfer));
}

int libusb_handle_events_timeout(libusb_context *context, struct timeval *timeout)
{
    /* A 32-bit libusb reads 8 bytes or 16, as it was built. Only whole seconds mean the same to both. */
    int32_t words[4] = { 1 };
    if (timeout)
        memcpy(words, timeout, sizeof words);
    if (words[0] <= 0 || words[1] || words[2] || words[3])
        return LIBUSB_ERROR_INVALID_PARAM;

    int id = ask(REAP, 0);
    if (id < 0)
        return usleep(1000);

    struct libusb_transfer *transfer = submitted[id];
    submitted[id] = NULL;
    transfer->status = answer.status;
    transfer->actual_length = answer.length;
    if (transfer->endpoint & LIBUSB_ENDPOINT_IN)
        memcpy(transfer->buffer, answer.data, answer.length);
    if (transfer->callback)
        transfer->callback(transfer);
    return 0;
}

int libusb_bulk_transfer(libusb_device_handle *handle, unsigned char endpoint, unsigned char *data, int length, int *moved,
                         unsigned int timeout)
{
    struct libusb_transfer transfer = { 0 };
    libusb_fill_bulk_transfer(&transfer, handle, endpoint, data, length, NULL, NULL, timeout);
    int result = libusb_submit_transfer(&transfer);
    for (unsigned int waited = 0; find(&transfer) >= 0; waited++) {
        if (waited == timeout)
            libusb_cancel_transfer(&transfer);
        libusb_handle_events_timeout(NULL, NULL);
    }

    if (moved)
        *moved = transfer.actual_length;
    return result < 0 ? result
        : transfer.status == LIBUSB_TRANSFER_COMPLETED ? 0
        : transfer.status == LIBUSB_TRANSFER_CANCELLED ? LIBUSB_ERROR_TIMEOUT
        : transfer.status == LIBUSB_TRANSFER_NO_DEVICE ? LIBUSB_ERROR_NO_DEVICE
        : LIBUSB_ERROR_IO;
}

const char *libusb_error_name(int error) { return "an error of the stand-in"; }
int libusb_get_configuration(libusb_device_handle *handle, int *value) { *value = 1; return 0; }

/* flashrom and its libraries need these to load. Nothing that they do matters here. */
int stand_in_succeeds(void) { return 0; }
#define SUCCEEDS(name) __asm__(".globl libusb_" #name "\n.type libusb_" #name ", %function\n.set libusb_" #name ", stand_in_succeeds");
SUCCEEDS(attach_kernel_driver) SUCCEEDS(close) SUCCEEDS(detach_kernel_driver) SUCCEEDS(free_config_descriptor)
SUCCEEDS(get_active_config_descriptor) SUCCEEDS(get_port_numbers) SUCCEEDS(get_string_descriptor_ascii)
SUCCEEDS(handle_events_timeout_completed) SUCCEEDS(interrupt_transfer) SUCCEEDS(kernel_driver_active) SUCCEEDS(ref_device)
SUCCEEDS(set_auto_detach_kernel_driver) SUCCEEDS(set_configuration) SUCCEEDS(set_interface_alt_setting) SUCCEEDS(set_option)
SUCCEEDS(strerror) SUCCEEDS(unref_device)
