#include "tb/core/loop.h"

void zxc_loop_run(zxc_loop *loop, unsigned steps) {
    zxc_board *board = loop->board;
    zxc_comparator *comparator = loop->comparator;
    /* Inner signals are read from the simulator after each step. */
    const unsigned longest =
        loop->watcher || (loop->recorder && zxc_recorder_reads_inner_signals(loop->recorder)) ? 1 : steps;
    for (loop->paused = false; steps > 0 && !loop->paused;) {
        char *block = zxc_history_at(comparator, comparator->next);
        const unsigned count = board->lead(board, block, MIN(MIN(steps, longest), zxc_history_room(comparator)));
        if (loop->device)
            loop->device->run(loop->device, block, count, ZXC_ACTUAL);
        if (board->follow)
            board->follow(board, block, count);
        zxc_compare(comparator, count);
        const bool is_wanted =
            loop->watcher && loop->watcher->see(loop->watcher, loop, comparator->next - 1) && loop->recorder;
        for (uint64_t number = comparator->next - count; (loop->recording || is_wanted) && number < comparator->next;
             number++)
            zxc_recorder_add(loop->recorder, zxc_history_at(comparator, number), zxc_step_differs(comparator, number));
        steps -= count;
    }
}
