// Package all registers every kind of queue that comes with qmoments. Import it for its effect.
package all

import (
	_ "github.com/qmoments/qmoments/models/batchrenewal"    // batch-renewal
	_ "github.com/qmoments/qmoments/models/groupservice"    // group-service
	_ "github.com/qmoments/qmoments/models/marked"          // marked
	_ "github.com/qmoments/qmoments/models/markovdependent" // markov-dependent
	_ "github.com/qmoments/qmoments/models/semimarkov"      // mg1 and semi-markov
)
