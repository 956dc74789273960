#include "cli/command.h"

int main(int count, char **words)
{
    return (int)command_dispatch(count, words);
}
