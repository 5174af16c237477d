# Builds with Verilator's own compiler and flags, in two steps, so that the first can be kept in the folder RUNTIME.
include Vtb.mk

GNPS_FLAGS = $(filter-out -MMD -MP,$(CXXFLAGS) $(CPPFLAGS))
GNPS_PARTS = $(addprefix $(RUNTIME)/,$(addsuffix .o,$(VM_GLOBAL_FAST) $(VM_GLOBAL_SLOW)))
GNPS_INCLUDE = $(VERILATOR_ROOT)/include

# clang records the paths of a precompiled header's sources and reads them again, so none of them may be a file of ours.
gnps_runtime: $(GNPS_PARTS)
	printf '#include "%s"\n' verilated.h verilated_timing.h verilated_vcd_c.h > $(RUNTIME)/headers.h
	$(CXX) $(GNPS_FLAGS) $(OPTIMISE) -Wno-pragma-once-outside-header -x c++-header -o $(RUNTIME)/headers.h.gch \
	  -include $(GNPS_INCLUDE)/verilated.h -include $(GNPS_INCLUDE)/verilated_timing.h $(GNPS_INCLUDE)/verilated_vcd_c.h

ifeq ($(MAKECMDGOALS),gnps_runtime)
$(RUNTIME)/%.o: %.cpp
	$(CXX) $(GNPS_FLAGS) -O2 -c -o $@ $<
endif

simulation:
	printf '#include "%s.cpp"\n' $(VM_FAST) $(VM_SLOW) > design.cpp
	$(CXX) $(GNPS_FLAGS) $(OPTIMISE) -pipe -include $(RUNTIME)/headers.h -c -o design.o design.cpp
	$(LINK) $(LDFLAGS) design.o $(wildcard foreign*.o) $(GNPS_PARTS) $(LOADLIBES) $(LDLIBS) $(LIBS) $(STRIP_FLAG) -o $@
