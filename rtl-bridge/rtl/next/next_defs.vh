// Names shared by the modules of the machine. Included inside each module.
// verilator lint_off UNUSEDPARAM
// (No module uses every name.)

// Display timings and machine types, as in NextREG $03.
localparam [2:0] MACHINE_48K = 1, MACHINE_128K = 2, MACHINE_PLUS3 = 3, MACHINE_PENTAGON = 4;

localparam [1:0] SPEED_3M5 = 0, SPEED_7M = 1, SPEED_14M = 2, SPEED_28M = 3;

// Bits of the `port` vector: which ports the address on the bus selects.
localparam PORT_ULA = 0, PORT_TIMEX = 1, PORT_7FFD = 2, PORT_DFFD = 3, PORT_1FFD = 4, PORT_EFF7 = 5,
           PORT_NEXTREG_SELECT = 6, PORT_NEXTREG_DATA = 7, PORT_LAYER2 = 8, PORT_CTC = 9, PORT_DMA = 10,
           PORT_DAC_A = 11, PORT_DAC_B = 12, PORT_DAC_C = 13, PORT_DAC_D = 14, PORT_ULAPLUS = 15,
           PORT_SPI_SELECT = 16, PORT_SPI_DATA = 17;

// Sources of interrupts, from the highest priority. The number is also the source's part of the vector.
localparam SOURCE_LINE = 0, SOURCE_CTC = 3, SOURCE_ULA = 11, SOURCES = 12;
// verilator lint_on UNUSEDPARAM
