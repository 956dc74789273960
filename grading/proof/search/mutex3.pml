/* Drepper's take 3 as scenarios.c runs it: one round each, one interruption, any waiter woken. */

byte word;
byte inside;
byte interruptions = 1;
bool asleep[TASKS];

inline wake_one()
{
    atomic {
        byte sleeper = 0;
        byte chosen = TASKS;
        do
        :: sleeper < TASKS ->
            if
            :: asleep[sleeper] -> chosen = sleeper
            :: !asleep[sleeper] || chosen != TASKS
            fi;
            sleeper++
        :: else -> break
        od;
        if
        :: chosen != TASKS -> asleep[chosen] = false
        :: else
        fi;
        sleeper = 0;
        chosen = 0
    }
}

active [TASKS] proctype task()
{
    byte seen;

    atomic { seen = word; word = (seen == 0 -> 1 : word) }
    do
    :: seen == 0 -> break
    :: else ->
        atomic { seen = word; word = 2 }
        if
        :: seen == 0
        :: else ->
            asleep[_pid] = (word == 2);
            if
            :: !asleep[_pid]
            :: atomic { asleep[_pid] && interruptions > 0 -> interruptions--; asleep[_pid] = false }
            fi
        fi
    od;

    atomic { inside++; assert(inside == 1) }
    atomic { inside--; seen = word; word = 0 }
    if
    :: seen == 2 -> wake_one()
    :: else
    fi
}
