# Builds with Verilator's own flags, in two steps, so that the first can be kept.
include Vtb.mk

GNPS_FLAGS = $(filter-out -MMD -MP,$(CXXFLAGS) $(CPPFLAGS))
GNPS_PARTS = $(addprefix runtime/,$(addsuffix .o,$(VM_GLOBAL_FAST) $(VM_GLOBAL_SLOW)))
GNPS_HEADERS = verilated.h verilated_timing.h verilated_vcd_c.h

gnps_runtime: $(GNPS_PARTS)
	printf '#include "%s"\n' $(GNPS_HEADERS) > runtime/headers.h
	$(CXX) $(GNPS_FLAGS) $(OPTIMISE) -x c++-header -o runtime/headers.h.gch runtime/headers.h

ifeq ($(MAKECMDGOALS),gnps_runtime)
runtime/%.o: %.cpp
	$(CXX) $(GNPS_FLAGS) -O2 -c -o $@ $<
endif

simulation:
	printf '#include "%s.cpp"\n' $(VM_FAST) $(VM_SLOW) > design.cpp
	$(CXX) $(GNPS_FLAGS) $(OPTIMISE) -pipe -include runtime/headers.h -c -o design.o design.cpp
	$(LINK) $(LDFLAGS) -s design.o $(GNPS_PARTS) $(LOADLIBES) $(LDLIBS) $(LIBS) -o $@
