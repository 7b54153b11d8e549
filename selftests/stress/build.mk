# SPDX-License-Identifier: MIT

$(call archive,stress,selftests/stress/dice.c selftests/stress/duel.c,rawtest)
$(call test,stress/deaths,selftests/stress/deaths.c,stress)
$(call test,stress/races,selftests/stress/races.c,stress)
$(call test,stress/traffic,selftests/stress/traffic.c,stress)
$(call test,stress/chaos,$(addprefix selftests/stress/,chaos.c broker.c citizen.c),stress)
