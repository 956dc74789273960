#include "study/console.h"

#include "report/page.h"

#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum {
    ESCAPE = 0x1b,
    ESCAPE_MILLISECONDS = 30, /* the rest of an arrow key's bytes come at once */
};

static struct termios usual_mode;
static bool opened;

bool console_is_live(void)
{
    return page_is_terminal(stdout) && tcgetpgrp(STDIN_FILENO) == getpgrp();
}

static void use_lines(void)
{
    if (opened && tcgetpgrp(STDIN_FILENO) == getpgrp())
        tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
}

/* Ctrl-C and Ctrl-Z become keys, so that the usual mode is back before either takes effect. */
static void use_keys(void)
{
    struct termios mode = usual_mode;
    mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    if (opened)
        tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

void console_open(void)
{
    static bool registered;
    registered = registered || atexit(console_close) == 0;
    opened = registered && console_is_live() && tcgetattr(STDIN_FILENO, &usual_mode) == 0;
    use_keys();
}

void console_close(void)
{
    use_lines();
    opened = false;
}

static int read_byte(int milliseconds)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    unsigned char byte = 0;

    /* Reading a terminal from the background would stop the program. */
    const pid_t front = tcgetpgrp(STDIN_FILENO);
    if (front > 0 && front != getpgrp() && milliseconds != WAIT_FOR_EVER)
        input.fd = -1;
    if (poll(&input, 1, milliseconds) <= 0)
        return KEY_NONE;
    return read(STDIN_FILENO, &byte, 1) == 1 ? byte : KEY_END;
}

static int read_escape(void)
{
    int byte = read_byte(ESCAPE_MILLISECONDS);
    if (byte != '[' && byte != 'O')
        return KEY_OTHER;
    do
        byte = read_byte(ESCAPE_MILLISECONDS);
    while (byte >= ' ' && byte < '@');
    if (byte == 'C')
        return KEY_RIGHT;
    return byte == 'D' ? KEY_LEFT : KEY_OTHER;
}

int console_key(int milliseconds)
{
    fflush(stdout);
    const int byte = read_byte(milliseconds);
    if (!opened)
        return byte;
    if (byte == usual_mode.c_cc[VINTR] || byte == usual_mode.c_cc[VEOF])
        return 'q';
    if (byte == usual_mode.c_cc[VSUSP]) {
        use_lines();
        kill(0, SIGTSTP);
        use_keys();
        return KEY_OTHER;
    }
    return byte == ESCAPE ? read_escape() : byte;
}

char *console_line(const char *prompt)
{
    char *line = text_copy("");
    use_lines();
    if (opened)
        fputs(prompt, stdout);
    fflush(stdout);
    for (int byte = 0; (byte = read_byte(WAIT_FOR_EVER)) >= 0 && byte != '\n';)
        text_extend(&line, "%c", byte);
    use_keys();
    return line;
}

void console_clear(void)
{
    if (opened)
        fputs("\033[H\033[2J", stdout);
}

size_t console_height(void)
{
    struct winsize size;
    if (!opened || ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row == 0)
        return SIZE_MAX;
    return size.ws_row;
}
