#include "tb/cli/alone.h"

#include "support/text.h"

zxc_exit zxc_conclude_alone(const zxc_verdict *verdict) {
    for (unsigned i = 0; i < verdict->notes->len; i++)
        printf("note  %s\n", (const char *)verdict->notes->pdata[i]);
    for (unsigned i = 0; i < verdict->troubles->len; i++)
        printf("ERROR %s\n", (const char *)verdict->troubles->pdata[i]);
    printf("RAN   %s T-states on the model alone, profile %s; %s; nothing was compared\n",
           zxc_grouped(verdict->tstates).text, verdict->profile, verdict->ending);
    return verdict->troubles->len ? ZXC_EXIT_TROUBLE : ZXC_EXIT_AGREE;
}
